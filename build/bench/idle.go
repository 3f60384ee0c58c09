package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"satchel/internal/source/sourcetest"
)

const (
	idleLists = 50
	idleRows  = 1000
	// Far more often than the default, so that a short measurement takes in the refreshes too.
	idleEvery  = time.Minute
	idleSettle = 10 * time.Second
)

// measureIdle watches a real process whose lists are on a schedule and never change.
func measureIdle(r *report) error {
	if runtime.GOOS != "linux" {
		fmt.Println("  not measured: it reads /proc, which only Linux has")
		return nil
	}
	dir, err := os.MkdirTemp("", "satchel-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	pages, err := servePages(idleRows, idleRows)
	if err != nil {
		return err
	}
	defer pages.Close()
	var requests atomic.Int64
	tagged := sourcetest.Tagged(pages.Config.Handler, true)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		requests.Add(1)
		tagged.ServeHTTP(w, request)
	}))
	defer server.Close()

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	serve, err := serveIdleLists(ctx, dir, server.URL)
	if err != nil {
		return err
	}
	defer func() { stop(); _ = serve.Wait() }()
	time.Sleep(idleSettle)
	return watchIdle(r, serve.Process.Pid, &requests)
}

// serveIdleLists builds Satchel, adds the lists and returns the running `satchel serve`.
func serveIdleLists(ctx context.Context, dir, address string) (*exec.Cmd, error) {
	program, data := filepath.Join(dir, "satchel"), "--data="+filepath.Join(dir, "data")
	steps := []*exec.Cmd{exec.CommandContext(ctx, "go", "build", "-o", program, "satchel")}
	for i := range idleLists {
		steps = append(steps, exec.CommandContext(ctx, program, data, "add", fmt.Sprintf("%s/parts%d", address, i), "--every", idleEvery.String()))
	}
	for _, step := range steps {
		if output, err := step.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%s: %w: %s", step, err, output)
		}
	}
	serve := exec.CommandContext(ctx, program, data, "serve", "--listen", "127.0.0.1:0")
	serve.Stderr = os.Stderr
	output, err := serve.StdoutPipe()
	if err == nil {
		err = serve.Start()
	}
	if err == nil {
		_, err = bufio.NewReader(output).ReadString('\n')
	}
	return serve, err
}

func watchIdle(r *report, pid int, requests *atomic.Int64) error {
	before, _, err := usageOf(pid)
	if err != nil {
		return err
	}
	requests.Store(0)
	start := time.Now()
	time.Sleep(idleEvery)
	after, resident, err := usageOf(pid)
	if err != nil {
		return err
	}
	if requests.Load() == 0 {
		return errors.New("the schedule refreshed nothing")
	}
	r.figure(fmt.Sprintf("%d idle lists, each checked every minute; one run", idleLists), 100*float64(after-before)/float64(time.Since(start)), 1, "% of core")
	r.figure("requests in that minute", float64(requests.Load()), 0, "")
	r.figure("resident memory", float64(resident)/1e6, 0, "MB")
	return nil
}

// usageOf returns a process's CPU time so far, and its resident bytes.
func usageOf(pid int) (cpu time.Duration, resident int, err error) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return 0, 0, err
	}
	// The fields are numbered as in proc(5), where the name in brackets is the second.
	const user, system, pages, tick = 14, 15, 24, 10 * time.Millisecond
	_, rest, _ := strings.Cut(string(stat), ") ")
	field := func(number int) int {
		value, wrong := strconv.Atoi(strings.Fields(rest)[number-3])
		err = errors.Join(err, wrong)
		return value
	}
	cpu, resident = time.Duration(field(user)+field(system))*tick, field(pages)*os.Getpagesize()
	return cpu, resident, err
}
