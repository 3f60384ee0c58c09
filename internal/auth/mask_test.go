package auth

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestMaskHidesEverySpellingAcrossReads(t *testing.T) {
	for _, c := range []struct{ key, text, want string }{
		{"abc+def/ghi=j", `abc+def/ghi=j abc%2Bdef%2fghi%3Dj abc\u002Bdef\/ghi=j abc%252Bdef/ghi&#61;j abc+def `, `* * * * abc+def `},
		{"42", `42 ?k=42" \u0026k=42&x &amp;k=42< ?k=421 ?ok=42 `, `42 ?k=*" \u0026k=*&x &amp;k=*< ?k=421 ?ok=42 `},
	} {
		text, want := strings.Repeat(c.text, 30), strings.Repeat(strings.ReplaceAll(c.want, "*", placeholder), 30)
		for _, body := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if got, err := io.ReadAll(newMask("k", c.key).reader(body)); err != nil || string(got) != want {
				t.Errorf("got %s, %v", got, err)
			}
		}
	}
}
