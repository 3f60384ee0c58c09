package shell

import (
	"encoding/json"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"satchel/internal/list"
)

func TestGeometryIsRemembered(t *testing.T) {
	dir := t.TempDir()
	if got := LoadGeometry(dir); got != defaultGeometry {
		t.Errorf("first run: got %+v", got)
	}
	want := Geometry{Width: 1000, Height: 700, Maximised: true}
	if err := want.Save(dir); err != nil {
		t.Fatal(err)
	}
	if got := LoadGeometry(dir); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestDamagedGeometryGivesAUsableWindow(t *testing.T) {
	for text, want := range map[string]Geometry{
		``:                              defaultGeometry,
		`null`:                          defaultGeometry,
		`{"width":1000,"hei`:            defaultGeometry,
		`{"width":"wide","height":700}`: defaultGeometry,
		`{"width":-5,"height":700}`:     defaultGeometry,
		`{"width":900000,"height":700}`: defaultGeometry,
		`{"width":10,"height":700}`:     {Width: MinWidth, Height: 700},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, geometryFile), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := LoadGeometry(dir); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestGeometryFitsTheScreen(t *testing.T) {
	for screen, want := range map[[2]int]Geometry{
		{1920, 1080}: defaultGeometry,
		{0, 0}:       defaultGeometry,
		{1366, 768}:  {Width: 1280, Height: 691},
		{640, 480}:   {Width: MinWidth, Height: MinHeight},
	} {
		if got := defaultGeometry.Within(screen[0], screen[1]); got != want {
			t.Errorf("on %v: got %+v, want %+v", screen, got, want)
		}
	}
}

func request(api http.HandlerFunc, path string) *httptest.ResponseRecorder {
	page := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "page") })
	answer := httptest.NewRecorder()
	Route(api, page, ContentPolicy).ServeHTTP(answer, httptest.NewRequest(http.MethodGet, path, nil))
	return answer
}

func TestOnlyTheAPIIsRoutedAwayFromThePage(t *testing.T) {
	api := func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "api") }
	for path, want := range map[string]string{"/": "page", "/apiary.js": "page", "/api/overview": "api"} {
		if got := request(api, path).Body.String(); got != want {
			t.Errorf("%s went to the %s", path, got)
		}
	}
}

func TestThePageIsServedUnderTheContentPolicy(t *testing.T) {
	if got := request(nil, "/").Header().Get("Content-Security-Policy"); got != ContentPolicy {
		t.Errorf("the policy is %q", got)
	}
}

func TestAPanicInTheAPIBecomesAProblem(t *testing.T) {
	log.SetOutput(io.Discard)
	defer log.SetOutput(os.Stderr)
	answer := request(func(http.ResponseWriter, *http.Request) { panic("broken") }, "/api/overview")
	var problem list.Problem
	if err := json.Unmarshal(answer.Body.Bytes(), &problem); err != nil {
		t.Fatal(err)
	}
	if answer.Code != http.StatusInternalServerError || problem.Cause != list.Internal {
		t.Errorf("got %d %+v", answer.Code, problem)
	}
}
