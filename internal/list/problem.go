package list

import (
	"errors"
	"fmt"
)

// Cause says what kind of thing went wrong, and so how it is treated.
type Cause string

// Causes that lie with a source or the way to it.
const (
	Unreachable Cause = "unreachable" // no answer, or the answer broke off
	NeedsSignIn Cause = "sign-in"     // 401, a sign-in page or a captive portal
	Denied      Cause = "denied"
	Gone        Cause = "gone" // nothing at that address
	Throttled   Cause = "throttled"
	ServerError Cause = "server"
	Certificate Cause = "certificate"
	Unreadable  Cause = "unreadable" // an answer that is not a list, or is broken
	Incomplete  Cause = "incomplete" // the rows ended before the list did
)

// Causes that lie on this computer.
const (
	Invalid   Cause = "invalid" // the person asked for something that makes no sense
	NotFound  Cause = "not-found"
	Cancelled Cause = "cancelled"
	Storage   Cause = "storage"
	Internal  Cause = "internal"
)

// Problem is an error fit to show: whole sentences that name the cause and the next step.
type Problem struct {
	Cause   Cause  `json:"cause"`
	Message string `json:"message"`
	wrapped error
}

// Problemf makes a Problem.
func Problemf(cause Cause, format string, args ...any) *Problem {
	return &Problem{Cause: cause, Message: fmt.Sprintf(format, args...)}
}

// Because records the error behind the problem, for errors.Is and errors.As.
func (p *Problem) Because(err error) *Problem {
	p.wrapped = err
	return p
}

func (p *Problem) Error() string { return p.Message }
func (p *Problem) Unwrap() error { return p.wrapped }

// AsProblem returns the Problem in err, making one if there is none. It returns nil for nil.
func AsProblem(err error) *Problem {
	if err == nil {
		return nil
	}
	if problem, found := errors.AsType[*Problem](err); found {
		return problem
	}
	return Problemf(Internal, "Something went wrong inside Satchel: %v. Try again.", err).Because(err)
}

// CauseOf returns the cause of err, or "" for nil.
func CauseOf(err error) Cause {
	if err == nil {
		return ""
	}
	return AsProblem(err).Cause
}
