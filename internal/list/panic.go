package list

import (
	"fmt"
	"runtime"
	"strings"
)

const deepestStack = 32

// PanicError is a panic that was recovered.
type PanicError struct {
	Value any
	// Stack names functions and lines, and unlike the runtime's own has no arguments in it.
	Stack string
}

func (p *PanicError) Error() string { return fmt.Sprint(p.Value) }

// Recovered turns what recover returned into an error that knows where it happened. Call it in the deferred function.
func Recovered(value any) error {
	callers := make([]uintptr, deepestStack)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	var stack []string
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		stack = append(stack, fmt.Sprintf("%s:%d", frame.Function, frame.Line))
	}
	return &PanicError{value, strings.Join(stack, " ")}
}

// Recover, when deferred, turns a panic into an error. Each goroutine that reads a source
// or the store needs its own, or one odd answer or damaged file would end the app.
func Recover(err *error, doing string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s: %w", doing, Recovered(cause))
	}
}
