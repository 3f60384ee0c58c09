package main

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"satchel/internal/source/sourcetest"
)

const (
	idleLists    = 50
	idleRows     = 1000
	idleSettle   = 10 * time.Second
	idleWatch    = time.Minute
	defaultEvery = 15 * time.Minute
)

// idleUse is what a process used while it was watched.
type idleUse struct {
	percent  float64
	resident int
	requests int64
}

// measureIdle watches real processes whose lists never change. No refresh falls into a minute of the
// default schedule, so a second process refreshes every minute, and its extra work is spread over the default interval.
func measureIdle(r *report) error {
	if runtime.GOOS != "linux" {
		fmt.Println("  not measured: it reads /proc, which only Linux has")
		return nil
	}
	return withFolder(func(dir string) error { return compareIdle(r, dir) })
}

func compareIdle(r *report, dir string) error {
	var resting, busy idleUse
	var both errgroup.Group
	both.Go(func() error { return resting.measure(filepath.Join(dir, "resting"), defaultEvery) })
	both.Go(func() error { return busy.measure(filepath.Join(dir, "busy"), idleWatch) })
	if err := both.Wait(); err != nil {
		return err
	}
	if busy.requests == 0 {
		return errors.New("the schedule refreshed nothing")
	}
	const unit = "% of core"
	spread := max(busy.percent-resting.percent, 0) * idleWatch.Minutes() / defaultEvery.Minutes()
	r.figure(fmt.Sprintf("one minute of the default schedule (%d requests)", resting.requests), resting.percent, 0, unit)
	r.figure(fmt.Sprintf("one minute of refreshing every minute (%d requests)", busy.requests), busy.percent, 0, unit)
	r.figure(fmt.Sprintf("%d idle lists on the default schedule, from those two", idleLists), resting.percent+spread, 1, unit)
	r.figure("resident memory, the larger of the two", float64(max(resting.resident, busy.resident))/1e6, 0, "MB")
	return nil
}

// measure adds the lists to a new data folder, and watches `satchel serve` there.
func (u *idleUse) measure(data string, every time.Duration) error {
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

	for i := range idleLists {
		if err := satchel(data, "add", fmt.Sprintf("%s/parts%d", server.URL, i), "--every", every.String()); err != nil {
			return err
		}
	}
	serving, _, err := serve(data)
	if err != nil {
		return err
	}
	defer serving.stop()
	time.Sleep(idleSettle)
	return u.watch(serving.Process.Pid, &requests)
}

func (u *idleUse) watch(pid int, requests *atomic.Int64) error {
	before, _, err := usageOf(pid)
	if err != nil {
		return err
	}
	requests.Store(0)
	start := time.Now()
	time.Sleep(idleWatch)
	after, resident, err := usageOf(pid)
	*u = idleUse{100 * float64(after-before) / float64(time.Since(start)), resident, requests.Load()}
	return err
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
