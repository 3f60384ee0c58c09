package webcache

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"satchel/internal/source/sourcetest"
)

// The script prints one result for each operation, as a line of JSON.
const inChromium = `
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
const [executablePath, origin, file] = process.argv.slice(1);
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--no-proxy-server"] });
const page = await browser.newPage();
await page.goto(origin);
const results = await page.evaluate(async (operations) => {
  const text = async (response) => (response ? response.text() : "none");
  const perform = async ({ Kind, Cache, Requests, Options, Status, Vary, Body }) => {
    const requests = Requests.map((r) => new Request(r.URL, { method: r.Method, headers: r.Shade ? { Shade: r.Shade } : {} }));
    const [request] = requests;
    const options = { ignoreSearch: Options.IgnoreSearch, ignoreMethod: Options.IgnoreMethod, ignoreVary: Options.IgnoreVary };
    const keys = (found) => found.map((r) => r.url.split("#")[0] + "=" + (r.headers.get("Shade") ?? "")).join(" ");
    if (Kind === "has") return caches.has(Cache);
    if (Kind === "drop") return caches.delete(Cache);
    if (Kind === "names") return (await caches.keys()).join(" ");
    if (Kind === "matchAny") return text(await caches.match(request, options));
    const cache = await caches.open(Cache);
    if (Kind === "put") return cache.put(request, new Response(Body, { status: Status, headers: Vary ? { Vary } : {} }));
    if (Kind === "addAll") return cache.addAll(requests);
    if (Kind === "match") return text(await cache.match(request, options));
    if (Kind === "matchAll") return (await Promise.all((await cache.matchAll(request, options)).map(text))).join(" ");
    if (Kind === "keys") return keys(await cache.keys(request, options));
    if (Kind === "allKeys") return keys(await cache.keys());
    return cache.delete(request, options);
  };
  const results = [];
  for (const operation of operations) results.push(await perform(operation).then((result) => String(result ?? "done"), () => "refused"));
  return results;
}, JSON.parse(readFileSync(file, "utf8")));
await browser.close();
console.log(JSON.stringify(results));
`

type drawnRequest struct{ Method, URL, Shade string }

type operation struct {
	Kind, Cache, Vary, Body string
	Requests                []drawnRequest
	Options                 Options
	Status                  int
}

func drawOperations(origin string, count int) (operations []operation) {
	random := rand.New(rand.NewPCG(8, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for i := range count {
		o := operation{
			Kind:  pick(strings.Fields(strings.Repeat("put put put put addAll match matchAll matchAny keys allKeys delete ", 6) + "has names drop")...),
			Cache: pick("v1", "v2", "V1"), Vary: pick("", "", "Shade", "Shade", "size, shade", "Size", "*"), Body: fmt.Sprint(i),
			Options: Options{random.IntN(2) == 0, random.IntN(2) == 0, random.IntN(3) == 0},
			Status:  []int{200, 200, 200, 200, 404, 206}[random.IntN(6)],
		}
		// One for both, since Chromium misses duplicates in addAll that differ in their fragment.
		fragment := pick("", "#top")
		for range 2 {
			path := pick("/a", "/a", "/x/../a", "/varied", "/b (ü)", "/b%20(%C3%BC)", "/gone") + pick("", "", "?", "?q=1") + fragment
			o.Requests = append(o.Requests, drawnRequest{pick("GET", "GET", "GET", "GET", "GET", "GET", "HEAD", "POST"), origin + path, pick("", "red", "blue")})
		}
		operations = append(operations, o)
	}
	return operations
}

func (r *rig) perform(o operation) (result any, err error) {
	var requests []Request
	for _, drawn := range o.Requests {
		request := Request{Method: drawn.Method, URL: drawn.URL}
		if drawn.Shade != "" {
			request.Header = headers("Shade", drawn.Shade)
		}
		requests = append(requests, request)
	}
	request := &requests[0]
	switch o.Kind {
	case "has":
		return r.storage.Has(o.Cache), nil
	case "drop":
		return r.storage.Delete(o.Cache)
	case "names":
		return strings.Join(r.storage.Names(), " "), nil
	case "matchAny":
		return r.text(r.storage.Match(*request, o.Options)), nil
	}
	cache, err := r.storage.Open(o.Cache)
	must(r.t, err)
	var found []string
	switch o.Kind {
	case "put":
		return "done", cache.Put(*request, o.Status, headers("Vary", o.Vary), strings.NewReader(o.Body))
	case "addAll":
		return "done", cache.AddAll(r.t.Context(), r.pool.Client, requests, FetchOptions{})
	case "match":
		return r.text(cache.Match(*request, o.Options)), nil
	case "delete":
		return cache.Delete(*request, o.Options)
	case "matchAll":
		responses, err := cache.MatchAll(request, o.Options)
		for _, response := range responses {
			found = append(found, r.text(response, nil))
		}
		return strings.Join(found, " "), err
	case "allKeys":
		request = nil
	}
	entries, err := cache.Keys(request, o.Options)
	for _, e := range entries {
		found = append(found, e.Request.URL+"="+e.Request.Header.Get("Shade"))
	}
	return strings.Join(found, " "), err
}

// keepNewestVariants follows Chromium where it leaves the specification: what it stores replaces every variant of the address.
func (r *rig) keepNewestVariants(name string) {
	cache, newest := r.storage.Lookup(name), map[string]id{}
	for _, stored := range cache.entries() {
		newest[stored.Request.URL] = stored.id
	}
	must(r.t, cache.removeWhere(func(stored *record) bool { return stored.id != newest[stored.Request.URL] }))
}

func findChromium(t *testing.T) string {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome.exe"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("Chromium is not on PATH; install it, or set CHROMIUM")
	return ""
}

func TestAgreesWithChromium(t *testing.T) {
	sourcetest.NodeModule(t, "playwright-core")
	browser, r := findChromium(t), newRig(t)
	r.serve(func(w http.ResponseWriter, request *http.Request) {
		switch request.URL.Path {
		case "/gone":
			w.WriteHeader(http.StatusNotFound)
		case "/varied":
			w.Header().Set("Vary", "Shade")
		}
		_, _ = io.WriteString(w, request.URL.Path+request.Header.Get("Shade"))
	})
	operations, script := drawOperations(r.url, 1000), filepath.Join(t.TempDir(), "operations.json")
	encoded, _ := json.Marshal(operations)
	must(t, os.WriteFile(script, encoded, 0o600))
	var theirs []string
	must(t, json.Unmarshal([]byte(sourcetest.NodeServer(t, inChromium, browser, r.url, script)), &theirs))
	_, err := r.storage.Delete("files")
	must(t, err)
	for i, o := range operations {
		if i%100 == 99 {
			r.storage, err = Open(r.space)
			must(t, err)
		}
		ours, err := r.perform(o)
		if err != nil {
			ours = "refused"
		} else if o.Kind == "put" || o.Kind == "addAll" {
			r.keepNewestVariants(o.Cache)
		}
		if fmt.Sprint(ours) != theirs[i] {
			t.Fatalf("operation %d, %+v:\nours     %v (%v)\nChromium %s", i, o, ours, err, theirs[i])
		}
	}
}
