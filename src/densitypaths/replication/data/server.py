"""Requests to one web server: spaced out, timed out and retried, and never quoting a URL."""

import email.utils
import html
import logging
import re
import time

import requests
import tenacity
import urllib3

from densitypaths.replication.data.access import Patience
from densitypaths.replication.data.source import Unavailable

logger = logging.getLogger(__name__)

MAX_BYTES = 500_000_000


class KeyRejected(Unavailable):
    """The server does not accept the API key."""


class _Passing(Exception):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: str, *, answered: bool = True, connected: bool = True, wait: float = 0) -> None:
        super().__init__(cause)
        self.answered, self.connected, self.wait = answered and connected, connected, wait


class Server:
    """A server is not asked again once it has refused us, is out of reach, or has failed on several files in a row."""

    def __init__(self, name: str, patience: Patience, *, refusal_is_final: bool = True) -> None:
        self._name, self._patience, self._refusal_is_final = name, patience, refusal_is_final
        self._failed_files = 0
        self.given_up: Unavailable | None = None

    def get(self, url: str, *, must_hold: bytes = b"") -> bytes:
        """The whole body. One that is empty or lacks `must_hold` counts as a passing failure."""
        if self.given_up:
            raise self.given_up
        failed_before, self._failed_files = self._failed_files, 0
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_Passing),
            stop=self._is_hopeless,
            wait=self._wait,
            before_sleep=self._announce,
            reraise=True,
        )
        try:
            return retrying(self._attempt, url, must_hold)
        except _Passing as failure:
            error = Unavailable(f"{self._name} {failure}", passing=True)
            self._failed_files = failed_before + 1
            # Retry-After speaks for the whole server, not for one file.
            if not failure.connected or failure.wait or self._failed_files >= self._patience.failed_files:
                self.given_up = error
        raise error

    def _attempt(self, url: str, must_hold: bytes) -> bytes:
        time.sleep(self._patience.interval)
        response, body = self._transfer(url)
        status = response.status_code
        if status in (408, 429) or status >= 500:
            wait = _retry_after(response.headers.get("Retry-After", ""))
            raise _Passing(f"answered {status}" + (f" and asked for {wait:.0f} s" if wait else ""), wait=wait)
        if status != 200:
            message = re.search(r'<error [^>]*message="([^"]*)"', body.decode(errors="replace"))
            if message and "api_key" in message[1]:
                raise KeyRejected(f"{self._name} rejected the key")
            answer = f"{self._name} answered {status}"
            if status in (401, 403) and self._refusal_is_final:
                self.given_up = Unavailable(answer)
            raise Unavailable(f"{answer} ({_redact(html.unescape(message[1]), url)})" if message else answer)
        if re.match(rb"\W*<(!doctype html|html)", body, re.IGNORECASE):
            raise Unavailable(f"{self._name} sent a web page in place of data")
        if not body or must_hold not in body:
            raise _Passing("sent no data")
        # Without a stated length, a text that stops in mid-line is the only sign of a lost connection.
        has_length = "Content-Length" in response.headers or "Transfer-Encoding" in response.headers
        if not has_length and b"\0" not in body and not body.endswith((b"\n", b">")):
            raise _Passing("cut the download off")
        return body

    def _transfer(self, url: str) -> tuple[requests.Response, bytes]:
        patience = self._patience
        deadline = time.monotonic() + patience.transfer
        # The libraries' exceptions quote the URL, and so the key: ours is raised outside their handlers.
        try:
            with requests.get(url, timeout=(patience.connect, patience.silence), stream=True) as response:
                body = bytearray()
                # read1 returns what has arrived, so a trickle cannot outlast the deadline.
                while chunk := response.raw.read1(1 << 20, decode_content=True):
                    body += chunk
                    if len(body) > MAX_BYTES or time.monotonic() > deadline:
                        raise _Passing("did not finish sending", answered=False)
                return response, bytes(body)
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            failure = _Passing("timed out", answered=False)
        except requests.exceptions.SSLError:
            failure = _Passing("could not be reached securely", connected=False)
        except urllib3.exceptions.HTTPError:
            failure = _Passing("cut the download off")
        except requests.RequestException as error:
            if any(isinstance(cause, urllib3.exceptions.ProtocolError) for cause in error.args):
                failure = _Passing("hung up", answered=False)
            else:
                failure = _Passing("could not be reached", connected=False)
        raise failure

    def _is_hopeless(self, state: tenacity.RetryCallState) -> bool:
        failure, patience = _failure(state), self._patience
        attempts = patience.attempts if failure.answered else patience.attempts_unanswered
        return state.attempt_number >= attempts or failure.wait > patience.longest_wait

    def _wait(self, state: tenacity.RetryCallState) -> float:
        return max(_failure(state).wait, self._patience.backoff * 2 ** (state.attempt_number - 1))

    def _announce(self, state: tenacity.RetryCallState) -> None:
        logger.info("%s %s; trying again in %.0f s.", self._name, _failure(state), state.upcoming_sleep)


def _failure(state: tenacity.RetryCallState) -> _Passing:
    failure = state.outcome.exception() if state.outcome else None
    assert isinstance(failure, _Passing)
    return failure


def _retry_after(header: str) -> float:
    """The header holds seconds or a date."""
    if header.strip().isdecimal():
        return float(header)
    date = email.utils.parsedate_tz(header)
    return max(0, email.utils.mktime_tz(date) - time.time()) if date else 0


def _redact(text: str, url: str) -> str:
    key = re.search(r"api_key=([^&\s'\"]+)", url)
    return text.replace(key[1], "<key>") if key else text


def _hide_key(record: logging.LogRecord) -> bool:
    message = record.getMessage()
    if "api_key=" in message:
        record.msg, record.args = _redact(message, message), ()
    return True


# urllib3 logs the URLs that it requests.
for _module in ("connection", "connectionpool", "poolmanager", "response", "util.retry"):
    logging.getLogger(f"urllib3.{_module}").addFilter(_hide_key)
