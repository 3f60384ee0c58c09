package sourcetest

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func frontend() string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", "..", "frontend")
}

// NodeModule returns the folder of an npm package that the front end has as a
// dependency. It skips the test if that is not installed.
func NodeModule(t testing.TB, name string) string {
	t.Helper()
	folder := filepath.Join(frontend(), "node_modules", name)
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("%s is not installed; `go run ./build test` installs it", name)
	}
	return folder
}

// NodeServer runs a script, an ES module that can import those packages, until
// the test ends. It returns the first line that the script prints: its address.
// The arguments are in process.argv from index 1.
func NodeServer(t testing.TB, script string, args ...string) string {
	t.Helper()
	node := exec.CommandContext(t.Context(), "node", append([]string{"--input-type=module", "--eval", script, "--"}, args...)...)
	var complaints bytes.Buffer
	node.Dir, node.Stderr = frontend(), &complaints
	output, err := node.StdoutPipe()
	if err == nil {
		err = node.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	address, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatalf("the server ended with %v: %s", node.Wait(), &complaints)
	}
	t.Cleanup(func() { _ = node.Wait() })
	return strings.TrimSpace(address)
}
