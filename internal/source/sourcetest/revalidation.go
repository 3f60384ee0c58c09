package sourcetest

import (
	"bytes"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"
	"time"

	"github.com/zeebo/xxh3"

	"satchel/internal/source"
)

// Tagged gives each answer a weak ETag made of its body alone, and honours
// If-None-Match. Its 304 repeats the other headers only if told to.
func Tagged(handler http.Handler, repeatHeaders bool) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		good := httptest.NewRecorder()
		handler.ServeHTTP(good, r)
		tag := fmt.Sprintf(`W/"%x"`, xxh3.Hash(good.Body.Bytes()))
		if repeatHeaders || r.Header.Get("If-None-Match") != tag {
			maps.Copy(w.Header(), good.Header())
		}
		w.Header().Set("ETag", tag)
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(good.Body.Bytes()))
	})
}

// revalidates holds a source.Revalidator to its promise, on a server that tags its answers.
func revalidates(t *testing.T, subject Subject, repeatHeaders bool) {
	serve := subject.Serve
	subject.Serve = func(data *Data) http.Handler { return Tagged(serve(data), repeatHeaders) }
	r := newRig(t, subject, suiteRows())
	revalidator, canTell := r.Source.(source.Revalidator)
	if !canTell {
		return
	}
	expect := func(what, validator string, want bool) {
		t.Helper()
		if got, err := revalidator.Unchanged(t.Context(), validator); got != want || err != nil {
			t.Errorf("%s: unchanged is %t, %v; want %t", what, got, err, want)
		}
	}
	expect("a validator that makes no sense", "\x00nonsense", false)

	// The last page is short, full, the only one, and empty.
	for _, size := range []int{3*PageRows + 2, 3 * PageRows, 2, 0} {
		rows := suiteRows()[:size]
		r.data.set(rows)
		whole := Collect(t.Context(), r.Read, "")
		must(t, whole.Err)
		validator := whole.End.Validator
		expect(fmt.Sprintf("%d rows as they were", size), validator, true)
		for what, edited := range editsOf(rows) {
			r.data.set(edited)
			expect(fmt.Sprintf("%d rows with %s", size, what), validator, false)
		}
		r.data.set(rows)
		r.neverConfirmsThroughFaults(t, revalidator, validator)
		expect("after the faults", validator, true)
		if size > PageRows && whole.Batches[0].Cursor != "" {
			rest := Collect(t.Context(), r.Read, whole.Batches[0].Cursor)
			r.data.set(slices.Concat([]Row{{ID: 1, Text: "edited"}}, rows[1:]))
			expect("an edit before the cursor of a resumed read", rest.End.Validator, false)
		}
	}
}

func editsOf(rows []Row) map[string][]Row {
	edits := map[string][]Row{"one added": slices.Concat(rows, []Row{{ID: 1000}})}
	for i := 0; i < len(rows); i += PageRows {
		edited := slices.Clone(rows)
		edited[i].Text = "edited"
		edits[fmt.Sprintf("row %d edited", i)] = edited
		edits["the last removed"] = rows[:len(rows)-1]
	}
	return edits
}

func (r *rig) neverConfirmsThroughFaults(t *testing.T, revalidator source.Revalidator, validator string) {
	defer r.inject(nil)
	for name, lasting := range lastingFaults {
		if name == "a cut body" {
			continue // a 304 has none
		}
		r.inject(func(int) fault { return lasting.spoil })
		if same, _ := revalidator.Unchanged(t.Context(), validator); same {
			t.Errorf("%s passed for an unchanged list", name)
		}
	}
}
