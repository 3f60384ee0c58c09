// Package proptest runs property tests from a fixed seed, so that a run can be repeated.
package proptest

import (
	"flag"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// Check tries a property a number of times. The flags -rapid.seed and -rapid.checks overrule it.
func Check(t *testing.T, checks int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(checks), "rapid.nofailfile": "true"} {
		if setting := flag.Lookup(name).Value; setting.String() == flag.Lookup(name).DefValue {
			before := setting.String()
			if err := setting.Set(value); err != nil {
				t.Fatal(err)
			}
			defer func() { _ = setting.Set(before) }()
		}
	}
	rapid.Check(t, property)
}
