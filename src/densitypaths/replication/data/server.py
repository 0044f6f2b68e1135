"""Download from one web server, with timeouts and retries. No message quotes a URL, which may hold the API key."""

import email.utils
import html
import logging
import re
import time
from http import HTTPStatus

import requests
import tenacity
import urllib3

from densitypaths.replication.data.access import RetryPolicy
from densitypaths.replication.data.source import RateLimited, TemporarilyUnavailable, Unavailable

logger = logging.getLogger(__name__)

MAX_BYTES = 500_000_000
CHUNK_BYTES = 2**20


class KeyRejected(Unavailable):
    """The server does not accept the API key."""


class _AttemptFailed(Exception):
    """One request failed, and another may succeed."""

    def __init__(
        self,
        cause: str,
        *,
        connected: bool = True,
        answered: bool = True,
        rate_limited: bool = False,
        retry_after: float = 0,
    ) -> None:
        super().__init__(cause)
        self.connected, self.answered = connected, connected and answered
        self.rate_limited, self.retry_after = rate_limited, retry_after


class Server:
    """A web server to download from.

    It gets no further requests once it has refused access, cannot be reached, keeps up a rate limit, or has failed
    on several files in a row. `final_error` then holds the reason.
    """

    def __init__(self, name: str, policy: RetryPolicy, *, refusal_is_final: bool = True) -> None:
        self._name, self._policy, self._refusal_is_final = name, policy, refusal_is_final
        self._failed_files = 0  # in a row
        self.final_error: Unavailable | None = None

    def get(self, url: str, *, must_contain: bytes = b"") -> bytes:
        """Download a file. A body that is empty or lacks `must_contain` counts as a temporary failure."""
        if self.final_error:
            raise self.final_error
        failed_before, self._failed_files = self._failed_files, 0
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_AttemptFailed),
            stop=self._should_stop,
            wait=self._seconds_to_wait,
            before_sleep=self._log_retry,
            reraise=True,
        )
        try:
            return retrying(self._attempt, url, must_contain)
        except _AttemptFailed as failure:
            kind = RateLimited if failure.rate_limited else TemporarilyUnavailable
            error = kind(f"{self._name} {failure}")
            self._failed_files = failed_before + 1
            affects_all_files = not failure.connected or failure.rate_limited or failure.retry_after > 0
            if affects_all_files or self._failed_files >= self._policy.max_failed_files:
                self.final_error = error
        raise error

    def _attempt(self, url: str, must_contain: bytes) -> bytes:
        """Make one request, and check that the answer is a complete data file."""
        time.sleep(self._policy.request_interval)
        response, body = self._transfer(url)
        self._check_status(response, body, url)
        if re.match(rb"\W*<(!doctype html|html)", body, re.IGNORECASE):
            raise Unavailable(f"{self._name} sent a web page in place of data")
        if not body or must_contain not in body:
            raise _AttemptFailed("sent no data")
        # Without a stated length, a text that stops in mid-line is the only sign of a lost connection.
        has_length = "Content-Length" in response.headers or "Transfer-Encoding" in response.headers
        is_text = b"\0" not in body
        if not has_length and is_text and not body.endswith((b"\n", b">")):
            raise _AttemptFailed("cut the download off")
        return body

    def _check_status(self, response: requests.Response, body: bytes, url: str) -> None:
        status = response.status_code
        if status == HTTPStatus.OK:
            return
        rate_limited = _is_rate_limit(response)
        if rate_limited or status == HTTPStatus.REQUEST_TIMEOUT or status >= HTTPStatus.INTERNAL_SERVER_ERROR:
            wait = _retry_after(response.headers.get("Retry-After", ""))
            cause = f"answered {status} and asked for {wait:.0f} s" if wait else f"answered {status}"
            raise _AttemptFailed(cause, rate_limited=rate_limited, retry_after=wait)
        # FRED's API explains its refusals in XML.
        message = re.search(r'<error [^>]*message="([^"]*)"', body.decode(errors="replace"))
        if message and "api_key" in message[1]:
            raise KeyRejected(f"{self._name} rejected the key")
        answer = f"{self._name} answered {status}"
        if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN) and self._refusal_is_final:
            self.final_error = Unavailable(answer)
        raise Unavailable(f"{answer} ({_redact_key(html.unescape(message[1]), url)})" if message else answer)

    def _transfer(self, url: str) -> tuple[requests.Response, bytes]:
        """Send the request and receive the body, within the policy's timeouts."""
        timeouts = self._policy.connect_timeout, self._policy.read_timeout
        deadline = time.monotonic() + self._policy.transfer_timeout
        # The libraries' exceptions quote the URL, which holds the key. Ours is raised outside their handlers,
        # so that no traceback shows them.
        try:
            with requests.get(url, timeout=timeouts, stream=True) as response:
                body = bytearray()
                # read1 returns what has arrived, so a very slow server cannot outlast the deadline.
                while chunk := response.raw.read1(CHUNK_BYTES, decode_content=True):
                    body += chunk
                    if len(body) > MAX_BYTES or time.monotonic() > deadline:
                        raise _AttemptFailed("did not finish sending", answered=False)
                return response, bytes(body)
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            failure = _AttemptFailed("timed out", answered=False)
        except requests.exceptions.SSLError:
            failure = _AttemptFailed("could not be reached securely", connected=False)
        except urllib3.exceptions.HTTPError:
            failure = _AttemptFailed("cut the download off")
        except requests.RequestException as error:
            if any(isinstance(cause, urllib3.exceptions.ProtocolError) for cause in error.args):
                failure = _AttemptFailed("hung up", answered=False)
            else:
                failure = _AttemptFailed("could not be reached", connected=False)
        raise failure

    def _should_stop(self, state: tenacity.RetryCallState) -> bool:
        failure, policy = _last_failure(state), self._policy
        attempts = policy.max_attempts if failure.answered else policy.max_attempts_unanswered
        return state.attempt_number >= attempts or failure.retry_after > policy.max_retry_after

    def _seconds_to_wait(self, state: tenacity.RetryCallState) -> float:
        backoff = self._policy.first_backoff * 2 ** (state.attempt_number - 1)
        return max(_last_failure(state).retry_after, backoff)

    def _log_retry(self, state: tenacity.RetryCallState) -> None:
        logger.info("%s %s; trying again in %.0f s.", self._name, _last_failure(state), state.upcoming_sleep)


def _last_failure(state: tenacity.RetryCallState) -> _AttemptFailed:
    failure = state.outcome.exception() if state.outcome else None
    assert isinstance(failure, _AttemptFailed)
    return failure


def _is_rate_limit(response: requests.Response) -> bool:
    """Tell whether the answer reports a rate limit. GitHub uses the status 403 for that, as well as 429."""
    if response.status_code == HTTPStatus.FORBIDDEN:
        return "Retry-After" in response.headers or response.headers.get("X-RateLimit-Remaining") == "0"
    return response.status_code == HTTPStatus.TOO_MANY_REQUESTS


def _retry_after(header: str) -> float:
    """Return the seconds to wait that a Retry-After header asks for. It holds either seconds or a date."""
    if header.strip().isdecimal():
        return float(header)
    date = email.utils.parsedate_tz(header)
    return max(0, email.utils.mktime_tz(date) - time.time()) if date else 0


def _redact_key(text: str, url: str) -> str:
    """Remove from the text the API key that the URL holds."""
    key = re.search(r"api_key=([^&\s'\"]+)", url)
    return text.replace(key[1], "<key>") if key else text


def _hide_key(record: logging.LogRecord) -> bool:
    message = record.getMessage()
    if "api_key=" in message:
        record.msg, record.args = _redact_key(message, message), ()
    return True


# urllib3 logs the URLs that it requests.
for _module in ("connection", "connectionpool", "poolmanager", "response", "util.retry"):
    logging.getLogger(f"urllib3.{_module}").addFilter(_hide_key)
