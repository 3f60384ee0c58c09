package query

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"satchel/internal/list"
	st "satchel/internal/store/storetest"
)

// Short decimals and plain words take fast paths that the reference test's samples mostly rule out.
func TestFastSortsAgreeWithPlainOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([]st.Row, 20_000)
	for i := range rows {
		number, words := random.NormFloat64()*float64(random.IntN(3000)), "x"
		for range random.IntN(8) {
			words += []string{"a", "B", " ", "Abab"}[random.IntN(4)]
		}
		rows[i] = st.Row{"id": fmt.Sprint(i), "number": strconv.FormatFloat(number, 'f', random.IntN(4), 64), "words": words}
	}
	value := func(row st.Row) float64 { number, _ := strconv.ParseFloat(row["number"], 64); return number }
	for _, row := range rows {
		if fast, _ := list.ParseNumber([]byte(row["number"])); fast != value(row) {
			t.Fatalf("%s is read as %v", row["number"], fast)
		}
	}
	v := stored(t, st.Open(t), nil, rows)
	for column, compare := range map[string]func(a, b st.Row) int{
		"number": func(a, b st.Row) int { return cmp.Compare(value(a), value(b)) },
		"words":  func(a, b st.Row) int { return cmp.Compare(strings.ToLower(a["words"]), strings.ToLower(b["words"])) },
	} {
		for _, sign := range []int{1, -1} {
			want := slices.Clone(rows)
			slices.SortStableFunc(want, func(a, b st.Row) int { return sign * compare(a, b) })
			st.Same(t, run(t, NewEngine(), v, Spec{Sort: []list.Order{{Column: column, Descending: sign < 0}}}), want)
		}
	}
}
