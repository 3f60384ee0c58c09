package cli

import (
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"satchel/internal/source/sharepoint/simulator"
)

type farmKey struct{}

type sampleFarm struct {
	*simulator.Farm
	simulator.Sample
}

// farm start | edit | exclude | deny | throttle DURATION | unviolated
func controlFarm(ts *testscript.TestScript, _ bool, args []string) {
	farm := ts.Value(farmKey{}).(*sampleFarm)
	switch args[0] {
	case "start":
		farm.Farm = simulator.New(simulator.Options{Version: simulator.Online})
		farm.Sample = farm.AddSample(30)
		server := httptest.NewServer(farm.Farm)
		ts.Defer(server.Close)
		ts.Setenv("SITE", server.URL+farm.Site.Path())
	case "edit":
		farm.Parts.Add(simulator.Values{"Title": "Cog"})
		farm.Parts.Update(2, simulator.Values{"Title": "Wing nut"})
		farm.Parts.Delete(3)
		farm.Parts.Delete(4)
	case "exclude":
		farm.Suppliers.SetExcludeFromOfflineClient(true)
	case "deny":
		farm.Parts.Deny(true)
	case "throttle":
		pause, err := time.ParseDuration(args[1])
		ts.Check(err)
		farm.Throttle(1, http.StatusTooManyRequests, pause)
	case "unviolated":
		if violations := farm.Violations(); len(violations) > 0 {
			ts.Fatalf("the farm saw %q", violations)
		}
	default:
		ts.Fatalf("farm cannot %s", args[0])
	}
}
