package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"satchel/internal/fetch"
)

var (
	shellBlock  = regexp.MustCompile("(?s)```sh\r?\n(.*?)```")
	typedWord   = regexp.MustCompile(`(?:[^\s"']+|"[^"]*"|'[^']*')+`)
	quoted      = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
	exampleHost = regexp.MustCompile(`https?://([\w-]+\.)*example\.(com|org|net)\b`)
)

// fencedIn lets the program connect to one address only, and notes any other in a file.
func fencedIn(only, strays string) fetch.Options {
	if only == "" {
		return fetch.Options{}
	}
	return fetch.Options{Backoff: time.Millisecond, Dial: func(ctx context.Context, network, address string) (net.Conn, error) {
		if address != only {
			return nil, errors.Join(errors.New("outside the test"), os.WriteFile(strays, []byte(address), 0o600))
		}
		return new(net.Dialer).DialContext(ctx, network, address)
	}}
}

// argumentsOf returns what a shell would hand to satchel.
func argumentsOf(line string) (args []string) {
	for _, word := range typedWord.FindAllString(line, -1)[1:] {
		if strings.ContainsAny(word[:1], "#>|&") {
			break
		}
		args = append(args, quoted.ReplaceAllString(word, "$1$2"))
	}
	return args
}

func parse(args []string) (*cobra.Command, error) {
	command, rest, err := new(program).rootCommand().Find(args)
	command.InitDefaultHelpFlag()
	command.InitDefaultVersionFlag()
	if err = cmp.Or(err, command.ParseFlags(rest)); err != nil || command.Flags().Changed("help") {
		return command, err
	}
	return command, command.ValidateArgs(command.Flags().Args())
}

// needsPerson is true of a line that opens the window, runs until it is stopped, or asks something.
func needsPerson(command *cobra.Command) bool {
	flags := command.Flags()
	switch name := command.Name(); {
	case flags.Changed("help") || flags.Changed("version"):
		return false
	case name == "import":
		return !flags.Changed("yes") && !flags.Changed("dry-run")
	case name == "sign-in" || flags.Changed("auth"):
		return !flags.Changed("secret-env")
	default:
		return slices.Contains([]string{"satchel", "demo", "serve"}, name)
	}
}

// reader is someone who follows a page, with a data folder of their own.
type reader struct {
	dir    string
	server *httptest.Server
}

func newReader(t *testing.T) reader {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		if r.URL.Path == "/api/status" {
			fmt.Fprint(w, `{"data":{"revision":7}}`)
			return
		}
		fmt.Fprint(w, `[{"id":1,"sku":"B-1","name":"hex bolt","price":12,"notes":""},{"id":2,"sku":"W-2","name":"washer","price":1,"notes":"zinc"}]`)
	}))
	t.Cleanup(server.Close)
	return reader{t.TempDir(), server}
}

func (r reader) run(args ...string) error {
	strays := filepath.Join(r.dir, "strays")
	command := exec.Command("satchel", args...)
	command.Dir = r.dir
	command.Env = append(os.Environ(), "SATCHEL_DATA="+filepath.Join(r.dir, "data"), "KEYCHAIN="+r.dir, "GORACE=atexit_sleep_ms=0",
		"ONLY_HOST="+r.server.Listener.Addr().String(), "STRAYS="+strays)
	if at := slices.Index(args, "--secret-env"); at >= 0 {
		command.Env = append(command.Env, args[at+1]+"=a-made-up-token")
	}
	output, err := command.CombinedOutput()
	if address, unread := os.ReadFile(strays); unread == nil {
		return fmt.Errorf("it tried to reach %s", address)
	}
	if err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return nil
}

func examplesIn(page string) (lines []string) {
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(strings.NewReplacer("\\\r\n", " ", "\\\n", " ").Replace(block[1])) {
			if words := strings.Fields(line); len(words) > 0 && words[0] == "satchel" {
				lines = append(lines, strings.TrimSpace(line))
			}
		}
	}
	return lines
}

func TestTheExamplesInTheDocsRun(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	ran, parsed := 0, 0
	for _, path := range append(pages, "../../README.md") {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		r, hasList := newReader(t), false
		for _, line := range examplesIn(string(page)) {
			args := argumentsOf(exampleHost.ReplaceAllString(line, r.server.URL))
			command, err := parse(args)
			switch {
			case err != nil:
			case needsPerson(command):
				parsed++
			default:
				// A page that adds no list takes for granted that there is one called parts.
				if !hasList && command.Name() != "add" {
					err = r.run("add", r.server.URL+"/api/parts")
				}
				hasList, err = true, cmp.Or(err, r.run(args...))
				ran++
			}
			if err != nil {
				t.Errorf("%s: %s: %v", filepath.Base(path), line, err)
			}
		}
	}
	if t.Logf("%d lines ran, and %d were only parsed", ran, parsed); ran == 0 {
		t.Error("no example was found")
	}
}

func TestAWrongExampleIsCaught(t *testing.T) {
	for _, line := range []string{"satchel sign-in parts --auht ntlm", "satchel qeury parts", "satchel query hex bolt"} {
		if _, err := parse(argumentsOf(line)); err == nil {
			t.Errorf("%s was accepted", line)
		}
	}
	var reached atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer other.Close()
	if err := newReader(t).run("add", other.URL); !strings.Contains(fmt.Sprint(err), "tried to reach") || reached.Load() {
		t.Errorf("another server was not fenced off: %v", err)
	}
}
