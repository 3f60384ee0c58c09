package paging

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

var (
	keyParameter = names(`startingafter|since(id)?|after(id)?|lastid|idafter|idgt`)

	// siblings gives, for a way of spelling the page size, the parameters that go with it.
	siblings = map[string][]Plan{
		"$limit":            {{Kind: ByOffset, Param: "$offset"}},
		"$top":              {{Kind: ByOffset, Param: "$skip"}},
		"_limit":            {{Kind: ByPage, Param: "_page"}, {Kind: ByOffset, Param: "_start"}},
		"_per_page":         {{Kind: ByPage, Param: "_page"}},
		"sysparm_limit":     {{Kind: ByOffset, Param: "sysparm_offset"}},
		"resultRecordCount": {{Kind: ByOffset, Param: "resultOffset"}},
		"maxResults":        {{Kind: ByOffset, Param: "startAt"}},
		"page[limit]":       {{Kind: ByOffset, Param: "page[offset]"}},
		"page[size]":        {{Kind: ByPage, Param: "page[number]"}},
		"per_page":          {{Kind: ByPage, Param: "page"}},
		"size":              {{Kind: ByPage, Param: "page"}},
		"rows":              {{Kind: ByOffset, Param: "start"}},
	}
	usual = []Plan{{Kind: ByOffset, Param: "offset"}, {Kind: ByPage, Param: "page"}, {Kind: ByOffset, Param: "skip"}, {Kind: ByOffset, Param: "start"}}
)

// candidates lists the plans that a first page suggests, the likeliest first.
func (s *search) candidates() []Plan {
	first := s.first
	var plans []Plan
	add := func(kind, path string, params ...string) {
		for _, param := range params {
			plans = append(plans, Plan{Kind: kind, Param: param, Path: path})
		}
	}
	column := first.keyColumn
	if s.Plan.Kind == ByKey {
		column = cmp.Or(s.Plan.Path, column)
	}
	if first.Cursor != "" {
		add(ByCursor, first.CursorAt, cursorParameters(first.CursorAt)...)
	}
	for _, given := range parameters(first.address) {
		if keyParameter.MatchString(plain(given.name)) {
			add(ByKey, column, given.name)
		}
		plans = append(plans, siblings[given.name]...)
	}
	if first.header.Get("X-SODA2-Fields") != "" || strings.HasPrefix(first.address.Path, "/resource/") {
		add(ByOffset, "", "$offset")
	}
	if strings.HasSuffix(first.More, "exceededTransferLimit") {
		add(ByOffset, "", "resultOffset")
	}
	// An envelope often echoes the parameter that it would take.
	for _, path := range slices.Sorted(maps.Keys(first.fields)) {
		if name := leafOf(path); strings.Count(path, ".") < 3 && offsetParameter.MatchString(plain(name)) {
			add(ByOffset, "", name)
		} else if strings.Count(path, ".") < 3 && pageParameter.MatchString(plain(name)) {
			add(ByPage, "", name)
		}
	}
	if first.More != "" || s.Plan.Kind == ByKey {
		add(ByKey, column, "starting_after", "after_id", "since_id", "after")
	}
	plans = append(plans, usual...)
	if s.Plan.Param != "" {
		plans = nil
		add(ByCursor, first.CursorAt, s.Plan.Param)
		add(ByOffset, "", s.Plan.Param)
		add(ByPage, "", s.Plan.Param)
		add(ByKey, column, s.Plan.Param)
	}
	seen := map[Plan]bool{}
	return slices.DeleteFunc(plans, func(plan Plan) bool {
		defer func() { seen[plan] = true }()
		return seen[plan] || s.Plan.Kind != Auto && plan.Kind != s.Plan.Kind || plan.Path == "" && (plan.Kind == ByKey || plan.Kind == ByCursor)
	})
}

func leafOf(path string) string { return path[strings.LastIndex(path, ".")+1:] }

// cursorParameters names the parameters that may take a cursor: nextPageToken goes back as pageToken, or as itself.
func cursorParameters(path string) []string {
	name := leafOf(path)
	params := []string{name, "cursor", "after", "start_cursor", "page_token"}
	if rest := strings.TrimLeft(name[min(len("next"), len(name)):], "_-"); strings.HasPrefix(strings.ToLower(name), "next") && rest != "" {
		params = slices.Insert(params, 0, strings.ToLower(rest[:1])+rest[1:])
	}
	return params
}
