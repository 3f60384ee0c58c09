package sourcetest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

func recordingsFolder(t testing.TB) string {
	t.Helper()
	folder := os.Getenv("SATCHEL_RECORDINGS")
	if folder == "" {
		t.Skip("set SATCHEL_RECORDINGS to a folder of recorded responses to run this test")
	}
	return folder
}

// Recordings returns the names of the recorded responses that match a pattern, such as "sharepoint-soap/*".
func Recordings(t testing.TB, pattern string) []string {
	t.Helper()
	folder := recordingsFolder(t)
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no recordings match %s in %s", pattern, folder)
	}
	for i, path := range paths {
		paths[i] = filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
	}
	return paths
}

// Recording returns the status and the body of a recorded response. One saved with no status has 200.
func Recording(t testing.TB, name string) (status int, body []byte) {
	t.Helper()
	body, err := os.ReadFile(filepath.Join(recordingsFolder(t), name))
	if err != nil {
		t.Fatal(err)
	}
	var wrapped struct {
		StatusCode int
		Response   string
	}
	if json.Unmarshal(body, &wrapped) == nil && wrapped.StatusCode != 0 {
		return wrapped.StatusCode, []byte(wrapped.Response)
	}
	return 200, body
}
