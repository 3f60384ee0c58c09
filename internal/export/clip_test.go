package export

import (
	"strings"
	"testing"

	"satchel/internal/list"
)

func TestAClipPastesAsItsCells(t *testing.T) {
	columns := []list.Column{{ID: "n", Type: list.Number}, {ID: "left out"}, {ID: "t", Type: list.Text}}
	clip, err := NewClip(columns, []string{"t", "n"}, func(visit func([][]byte) error) error {
		orFail(t, visit([][]byte{[]byte("-5"), []byte("x"), []byte("=1+1")}))
		return visit([][]byte{[]byte("2916334247900527532"), []byte("x"), []byte("<b>\t\"a\"\nb")})
	})
	orFail(t, err)
	if want := "'=1+1\t-5\n\"<b>\t\"\"a\"\"\nb\"\t2916334247900527532"; clip.Text != want || clip.Rows != 2 {
		t.Errorf("%d rows: %q", clip.Rows, clip.Text)
	}
	for _, want := range []string{"<td>-5</td>", `@">&#39;=1+1<`, `@">2916334247900527532<`, "&lt;b&gt;\t&#34;a&#34;<br "} {
		if !strings.Contains(clip.HTML, want) {
			t.Errorf("%s lacks %s", clip.HTML, want)
		}
	}
}
