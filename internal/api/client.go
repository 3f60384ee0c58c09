package api

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"

	"satchel/internal/library"
	"satchel/internal/list"
	"satchel/internal/query"
)

// localHost fills the place of a host in requests that never leave this computer.
const localHost = "satchel.invalid"

// Client calls the API. Its errors are *list.Problem.
type Client struct {
	transport http.RoundTripper
}

// Overview returns every list's status, once the sequence is other than after; 0 does not wait.
func (c Client) Overview(ctx context.Context, after uint64) (library.Overview, error) {
	return call[library.Overview](ctx, c, http.MethodGet, fmt.Sprintf("%s?after=%d", overviewPath, after), nil)
}

// Lookup finds a list by the name that a person typed.
func (c Client) Lookup(ctx context.Context, name string) (library.Status, error) {
	return call[library.Status](ctx, c, http.MethodGet, "/api/lookup?name="+url.QueryEscape(name), nil)
}

// Add saves a list and starts its first copy.
func (c Client) Add(ctx context.Context, wanted library.NewList) (library.Status, error) {
	return call[library.Status](ctx, c, http.MethodPost, "/api/lists", wanted)
}

// Preview looks at an address without saving anything.
func (c Client) Preview(ctx context.Context, wanted library.NewList) (library.Preview, error) {
	return call[library.Preview](ctx, c, http.MethodPost, "/api/preview", wanted)
}

// Edit changes a list's settings.
func (c Client) Edit(ctx context.Context, id string, changes library.Changes) (library.Edited, error) {
	return call[library.Edited](ctx, c, http.MethodPatch, pathOf(id), changes)
}

// PreviewSaved looks at a list's source as if the changes had been made.
func (c Client) PreviewSaved(ctx context.Context, id string, changes library.Changes) (library.Preview, error) {
	return call[library.Preview](ctx, c, http.MethodPost, pathOf(id)+"/preview", changes)
}

// AddDemo adds the demo, or returns the one that is there.
func (c Client) AddDemo(ctx context.Context, rows int) (library.Status, error) {
	return call[library.Status](ctx, c, http.MethodPost, "/api/demo", demoRequest{Rows: rows})
}

// Refresh starts a refresh or joins the running one.
func (c Client) Refresh(ctx context.Context, id string, options library.RefreshOptions) (library.Status, error) {
	return call[library.Status](ctx, c, http.MethodPost, pathOf(id)+"/refresh", options)
}

// Wait returns a list's status once no refresh of it is running.
func (c Client) Wait(ctx context.Context, id string) (library.Status, error) {
	return call[library.Status](ctx, c, http.MethodPost, pathOf(id)+"/wait", nil)
}

// Prepare follows a list's policy before a command reads it.
func (c Client) Prepare(ctx context.Context, id string) (library.Prepared, error) {
	return call[library.Prepared](ctx, c, http.MethodPost, pathOf(id)+"/prepare", nil)
}

// Preferences returns the defaults and the offline switch.
func (c Client) Preferences(ctx context.Context) (library.Preferences, error) {
	return call[library.Preferences](ctx, c, http.MethodGet, preferencesPath, nil)
}

// SetPreferences changes the defaults or the offline switch.
func (c Client) SetPreferences(ctx context.Context, changes library.PreferenceChanges) (library.Preferences, error) {
	return call[library.Preferences](ctx, c, http.MethodPut, preferencesPath, changes)
}

// Rows returns a stretch of a query's result.
func (c Client) Rows(ctx context.Context, id string, request RowsRequest) (query.Page, error) {
	return call[query.Page](ctx, c, http.MethodPost, pathOf(id)+"/rows", request)
}

// Cancel stops a list's refresh.
func (c Client) Cancel(ctx context.Context, id string) error {
	return c.perform(ctx, http.MethodPost, pathOf(id)+"/cancel")
}

// Clear drops a list's copy.
func (c Client) Clear(ctx context.Context, id string) error {
	return c.perform(ctx, http.MethodPost, pathOf(id)+"/clear")
}

// Remove drops a list's copy and its definition.
func (c Client) Remove(ctx context.Context, id string) error {
	return c.perform(ctx, http.MethodDelete, pathOf(id))
}

// Stream writes a query's rows to out, and returns how many match in all. A nil
// error means that every row asked for was written.
func (c Client) Stream(ctx context.Context, id string, request StreamRequest, out io.Writer) (matches int, err error) {
	response, err := c.send(ctx, http.MethodPost, pathOf(id)+"/stream", request)
	if err != nil {
		return 0, err
	}
	defer func() { _ = response.Body.Close() }()
	if _, err := io.Copy(out, response.Body); err != nil {
		return 0, list.Problemf(list.Incomplete, "The output is incomplete (%v). Run the command again.", err).Because(err)
	}
	if message, _ := url.QueryUnescape(response.Trailer.Get(problemTrailer)); message != "" {
		return 0, list.Problemf(list.Incomplete, "The output is incomplete. %s", message)
	}
	return strconv.Atoi(response.Header.Get(matchesHeader))
}

func pathOf(id string) string { return "/api/lists/" + url.PathEscape(id) }

func call[T any](ctx context.Context, c Client, method, path string, body any) (reply T, err error) {
	response, err := c.send(ctx, method, path, body)
	if err != nil {
		return reply, err
	}
	defer func() { _ = response.Body.Close() }()
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil {
		return reply, asProblem(err)
	}
	return reply, nil
}

func (c Client) perform(ctx context.Context, method, path string) error {
	response, err := c.send(ctx, method, path, nil)
	if err != nil {
		return err
	}
	return response.Body.Close()
}

// send returns a successful response, or the problem that came instead.
func (c Client) send(ctx context.Context, method, path string, body any) (*http.Response, error) {
	var content bytes.Buffer
	if body != nil {
		if err := json.NewEncoder(&content).Encode(body); err != nil {
			return nil, asProblem(err)
		}
	}
	request, err := http.NewRequestWithContext(ctx, method, "http://"+localHost+path, &content)
	if err != nil {
		return nil, asProblem(err)
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("TE", "trailers")
	response, err := c.transport.RoundTrip(request)
	if err != nil {
		return nil, asProblem(err)
	}
	if response.StatusCode < http.StatusMultipleChoices {
		return response, nil
	}
	defer func() { _ = response.Body.Close() }()
	var problem failure
	if err := json.NewDecoder(response.Body).Decode(&problem); err != nil || problem.Message == "" {
		return nil, asProblem(fmt.Errorf("the running Satchel answered %s", response.Status))
	}
	if problem.SignIn != nil {
		return nil, problem.Because(problem.SignIn)
	}
	return nil, &problem.Problem
}
