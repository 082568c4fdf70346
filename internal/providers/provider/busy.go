package provider

import (
	"errors"
	"net/http"
	"strconv"
	"time"

	"shelftalker/lang"
)

// BusyError says that a source has asked not to be called for a while, as with a 429.
type BusyError struct {
	lang.Translatable               // the cause
	RetryAfter        time.Duration // zero if the source did not say for how long
}

// NewBusyError returns a BusyError whose text is that of cause.
func NewBusyError(retryAfter time.Duration, cause lang.Translatable) *BusyError {
	return &BusyError{cause, retryAfter}
}

// IsBusy reports whether err is or wraps a *BusyError.
func IsBusy(err error) bool {
	_, busy := errors.AsType[*BusyError](err)
	return busy
}

// maxRetryAfter caps a requested pause, so that one wrong header cannot stop calls to a supplier for years.
const maxRetryAfter = 6 * time.Hour

// RetryAfter reads a Retry-After header, which holds seconds or a date. asked is false if it is missing or invalid.
func RetryAfter(header string, now time.Time) (wait time.Duration, asked bool) {
	if seconds, err := strconv.ParseFloat(header, 64); err == nil && seconds >= 0 {
		return WaitDuration(seconds), true
	}
	if date, err := http.ParseTime(header); err == nil {
		return WaitDuration(date.Sub(now).Seconds()), true
	}
	return 0, false
}

// WaitDuration converts a requested pause to a duration between zero and maxRetryAfter.
func WaitDuration(seconds float64) time.Duration {
	return time.Duration(max(0, min(seconds, maxRetryAfter.Seconds())) * float64(time.Second))
}
