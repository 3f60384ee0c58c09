package auth

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/zalando/go-keyring"
)

// startSecretService runs gnome-keyring on a bus of its own, which can start no other service.
func startSecretService(t *testing.T) {
	for _, program := range []string{"dbus-daemon", "gnome-keyring-daemon"} {
		if _, err := exec.LookPath(program); err != nil || runtime.GOOS != "linux" {
			t.Skipf("this needs %s on Linux; `go run ./build test` installs it", program)
		}
	}
	home := t.TempDir()
	for _, name := range []string{"HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR", "GNOME_KEYRING_CONTROL"} {
		t.Setenv(name, home)
	}
	address, config := "unix:path="+filepath.Join(home, "bus"), filepath.Join(home, "bus.conf")
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", address)
	if err := os.WriteFile(config, []byte(`<busconfig><listen>`+address+`</listen><policy context="default">`+
		`<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`), 0o600); err != nil {
		t.Fatal(err)
	}
	start := func(program string, args ...string) *bufio.Reader {
		daemon := exec.CommandContext(t.Context(), program, args...)
		daemon.Stdin = strings.NewReader("password")
		output, err := daemon.StdoutPipe()
		if err = errors.Join(err, daemon.Start()); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = daemon.Wait() })
		return bufio.NewReader(output)
	}
	if _, err := start("dbus-daemon", "--nofork", "--print-address", "--config-file", config).ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	start("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	for deadline := time.Now().Add(20 * time.Second); keyring.Set("ready", "ready", "ready") != nil; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the Secret Service did not start")
		}
	}
}

func TestSecretsLastInARealSecretService(t *testing.T) {
	startSecretService(t)
	for _, value := range []string{"short", strings.Repeat("long é\x00", 700), strings.Repeat("x", 1600)} {
		writer := SystemKeychain("one")
		if err := writer.Set("name", value); err != nil || !writer.IsLasting() {
			t.Fatalf("not saved: %v", err)
		}
		if got, err := SystemKeychain("one").Get("name"); got != value {
			t.Errorf("got %d bytes of %d, %v", len(got), len(value), err)
		}
	}
	if got, err := SystemKeychain("two").Get("name"); got != "" || err != nil {
		t.Errorf("another scope got %q, %v", got, err)
	}
	if err := SystemKeychain("one").Delete("name"); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"name", partName("name", 0, 0), partName("name", 0, 2), partName("name", 1, 0)} {
		if _, err := keyring.Get("Satchel one", name); !errors.Is(err, keyring.ErrNotFound) {
			t.Errorf("%s is left: %v", name, err)
		}
	}
}

type brokenEntries struct {
	keyring.Keyring
	stuck chan struct{}
}

func (b brokenEntries) Get(string, string) (string, error) {
	<-b.stuck
	return "", errors.New("no keychain")
}

func TestWithoutAKeychainSecretsLastForTheRun(t *testing.T) {
	stuck := make(chan struct{})
	keychain := newSystemKeychain(vault{entries: brokenEntries{stuck: stuck}}, 10*time.Millisecond)
	defer close(stuck)
	if err := keychain.Set("name", "value"); err != nil || keychain.IsLasting() {
		t.Errorf("it claims to last: %v", err)
	}
	if got, err := keychain.Get("name"); got != "value" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := keychain.Get("other"); !errors.Is(err, errKeychainSilent) {
		t.Errorf("silence was taken for an empty slot: %v", err)
	}
}
