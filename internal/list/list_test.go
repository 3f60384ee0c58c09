package list

import (
	"reflect"
	"testing"
)

func TestTypeIsGuessedFromEveryValue(t *testing.T) {
	for want, columns := range map[Type][][]string{
		Number:  {{"1", "", "-1.10", "2916334247900527532", "1e-9"}, {"1\xff2"}},
		Boolean: {{"true", "FALSE"}},
		Date:    {{"2024-02-29", ""}},
		Instant: {{"2026-03-09T14:05:00Z", "2026-03-09 14:05", "2026-03-09"}},
		Link:    {{"https://example.com/a"}},
		Text:    {{"1", "00501"}, {"1."}, {"+1"}, {"2023-02-29"}, {"1", "true"}, {""}, {"https://example.com is down"}, {"NaN"}},
	} {
		for _, values := range columns {
			var cells Cells
			for _, value := range values {
				cells.Append([]byte(value))
			}
			if got := ShapeOf(&cells).Type(); got != want {
				t.Errorf("%q is taken for %s, want %s", values, got, want)
			}
		}
	}
}

func TestCellKeepsItsValuesApart(t *testing.T) {
	want := []Value{{"a; b", ""}, {"Spec\x1f", "https://example.com"}, {"é", "7"}}
	var cell []byte
	for _, value := range want {
		cell = AppendValue(cell, value.Label, value.Detail)
	}
	if got := Values(cell); !reflect.DeepEqual(got, want) {
		t.Errorf("values are %q, want %q", got, want)
	}
	if got := Display(cell); got != "a; b; Spec\x1f; é" {
		t.Errorf("shown as %q", got)
	}
}

func TestTallyInWords(t *testing.T) {
	for tally, want := range map[Tally]string{{}: "No changes", {12, 3, 1}: "12 added, 3 changed, 1 removed", {Changed: 1200}: "1,200 changed"} {
		if got := tally.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
