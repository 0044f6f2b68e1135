"""What the columns that all layouts share may be called, as `column_key` writes them. The first is the usual name."""

ORIGIN = ("origin", "reference_date", "origin_date", "forecast_date", "forecast_origin", "cutoff")
HORIZON = ("horizon", "h", "step", "lead")
TARGET_DATE = ("target_date", "target_end_date", "target_period", "ds")
DATE = ("date", "observation_date", "period", "time_period", *TARGET_DATE, "period_start_date")
VINTAGE = ("vintage", "vintage_date", "as_of", "realtime_start", "realtime_start_date", "release_date")
OBSERVED = "observed"  # among forecasts, the outcome on the row of its forecast
VALUE = ("value", "observation", "actual", "obs_value", OBSERVED)
HUB_LABELS = ("model_id", "target", "location", "age_group", "scenario_id")
