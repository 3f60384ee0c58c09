package library

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"satchel/internal/auth"
	"satchel/internal/auth/entra"
	"satchel/internal/fetch"
	"satchel/internal/source"
	"satchel/internal/source/file"
	"satchel/internal/source/protocols"
)

// The kinds of thing that an import does only with the person's say.
const (
	PermitFiles     = "local-files"
	PermitVariables = "variables"
	PermitOffline   = "offline"
	PermitHTTP      = "http"
	PermitSites     = "file-sites"
	PermitSSO       = "sso"
)

// PermissionKinds can each be allowed as a whole.
var PermissionKinds = []string{PermitFiles, PermitVariables, PermitOffline, PermitHTTP, PermitSites, PermitSSO}

// ImportPlan is what an import would do, or did.
type ImportPlan struct {
	Lists       []PlannedList `json:"lists"`
	Hosts       []PlannedHost `json:"hosts"`
	Permissions []Permission  `json:"permissions"`
	HasChanges  bool          `json:"hasChanges"`
}

// PlannedList is what becomes of one list in the file.
type PlannedList struct {
	Name    string `json:"name"`
	Outcome string `json:"outcome"`
	// AddedID is set once the list has been added.
	AddedID string `json:"addedId,omitempty"`
}

// PlannedHost is a computer that the imported lists lead to, and what for.
type PlannedHost struct {
	Host string   `json:"host"`
	Uses []string `json:"uses"`
}

// Permission is something that the file asks for, and gets only if the person allows it.
type Permission struct {
	ID        string `json:"id"`
	Kind      string `json:"kind"`
	Request   string `json:"request"`
	Otherwise string `json:"otherwise"`
	Allowed   bool   `json:"allowed"`
}

// planner works out an import without changing or contacting anything. Library.mu is held throughout.
type planner struct {
	ImportPlan
	library *Library
	allow   []string

	// added is keyed by the place in Lists.
	added    map[int]savedList
	views    map[*entry][]View
	accounts []auth.Account
	// origins are those that the added lists use.
	origins []string
}

func (l *Library) planSetup(setup setupFile, allow []string) *planner {
	p := &planner{
		ImportPlan: ImportPlan{Hosts: []PlannedHost{}, Permissions: []Permission{}},
		library:    l, allow: allow, added: map[int]savedList{}, views: map[*entry][]View{},
	}
	for _, shared := range setup.Lists {
		if twin := l.sameList(shared); twin != nil {
			p.merge(twin, shared)
		} else {
			p.add(shared)
		}
	}
	for _, origin := range p.origins {
		p.signIn(origin, setup.Accounts)
	}
	p.HasChanges = len(p.added)+len(p.views) > 0
	return p
}

// sameList returns the list that has the same rows and columns, if possible under the same name.
func (l *Library) sameList(s sharedList) (same *entry) {
	for _, e := range l.entries {
		if e.hasSource(s.Definition) && slices.Equal(e.Columns, s.Columns) && slices.Equal(e.Key, s.Key) &&
			e.Options[source.OptionRows] == s.Options[source.OptionRows] && e.Options[source.OptionSheet] == s.Options[source.OptionSheet] &&
			(same == nil || strings.EqualFold(e.Name, s.Name)) {
			same = e
		}
	}
	return same
}

func (p *planner) merge(e *entry, shared sharedList) {
	own, isMerged := p.views[e]
	if !isMerged {
		own = e.Views
	}
	outcome := "Already here, and left as it is."
	if views := withViews(own, e.imported.Views, shared.Views); len(views) > len(own) {
		p.views[e] = views
		outcome = fmt.Sprintf("Already here. It keeps its settings and gains %s.", english.Plural(len(views)-len(own), "view", ""))
	}
	p.Lists = append(p.Lists, PlannedList{Name: e.Name, Outcome: outcome})
}

func (p *planner) add(shared sharedList) {
	name := numbered(shared.Name, "List", func(name string) bool {
		return p.library.named(name) != nil || slices.ContainsFunc(p.Lists, func(other PlannedList) bool { return strings.EqualFold(other.Name, name) })
	})
	isWanted := !protocols.IsLocal(shared.URL) || p.asks(PermitFiles, shared.URL, "Read the file "+file.PathOf(shared.URL), "its list is left out")
	p.contacts(shared.URL, "the rows of “"+name+"”", isWanted)
	p.contacts(shared.wholeVersionURL(), "the version of “"+name+"”", isWanted)
	files := shared.Files
	files.Allowed = map[string][]string{}
	for _, site := range shared.fileSites() {
		isAllowed := p.asks(PermitSites, site, "Fetch pictures and files from "+site, "Satchel asks when one is needed")
		p.contacts(site, "files of “"+name+"”", isWanted && isAllowed)
		for column, sites := range shared.Files.Allowed {
			if isAllowed && slices.Contains(sites, site) {
				files.Allowed[column] = append(files.Allowed[column], site)
			}
		}
	}
	shared.Files, shared.Pinned = files, merged(shared.Pinned, nil)
	// A pinned option is applied again whenever the list is recognised anew.
	delete(shared.Pinned, source.OptionAllow)
	goAhead := source.HasGoAhead(shared.Definition) &&
		p.asks(PermitOffline, shared.URL, "Copy “"+name+"” even though its owner has asked for no offline copies", "it waits for your go-ahead")
	shared.Options = Settings{AllowOffline: &goAhead}.onto(shared.Options)
	if !isWanted {
		p.Lists = append(p.Lists, PlannedList{Name: name, Outcome: "Left out, unless you allow its file to be read."})
		return
	}

	saved := savedList{Definition: shared.Definition, upkeep: shared.upkeep, overruled: shared.overruled}
	saved.ID, saved.Name, saved.choices = newID(), name, choices{withViews(nil, nil, shared.Views), withTypes(nil, shared.Types)}
	outcome := "New."
	if len(saved.Views) > 0 {
		outcome = "New, with " + english.Plural(len(saved.Views), "view", "") + "."
	}
	if shared.Name != "" && name != shared.Name {
		outcome += " Renamed, since “" + shared.Name + "” is taken."
	}
	p.added[len(p.Lists)] = saved
	p.Lists = append(p.Lists, PlannedList{Name: name, Outcome: outcome})
	for _, origin := range shared.origins() {
		if origin != "" && !slices.Contains(p.origins, origin) {
			p.origins = append(p.origins, origin)
		}
	}
}

// signIn takes over the file's way of signing in, but only for an origin that is new to the person.
func (p *planner) signIn(origin string, offered []auth.Account) {
	if own := p.library.accountAt(origin); own != nil {
		p.contacts(origin, "requests with your own sign-in", true)
		p.contacts(signInService(own.Account), "signing in to "+hostOf(origin), true)
		return
	}
	at := slices.IndexFunc(offered, func(a auth.Account) bool { return a.Origin == origin })
	if at < 0 || p.library.usesOrigin(origin) {
		return
	}
	a, later := offered[at], "you sign in yourself"
	if a.SecretEnv != "" && !p.asks(PermitVariables, a.SecretEnv+"@"+origin, "Send the environment variable "+a.SecretEnv+" to "+origin, later) {
		a.SecretEnv = ""
	}
	a.AllowHTTP = a.AllowHTTP && fetch.IsPlainHTTP(origin) &&
		p.asks(PermitHTTP, origin, "Send your sign-in to "+origin+" unencrypted, where others can read it", "Satchel asks when you sign in")
	if a.Kind == auth.SSO && !p.asks(PermitSSO, origin, "Sign in to "+origin+" with your Windows account", later) {
		return
	}
	p.contacts(signInService(a), "signing in to "+hostOf(origin), true)
	p.accounts = append(p.accounts, a)
}

// usesOrigin reports whether a list already reaches an origin. An account with no secret would shut it out.
func (l *Library) usesOrigin(origin string) bool {
	return slices.ContainsFunc(l.entries, func(e *entry) bool {
		return slices.Contains((&sharedList{Definition: e.Definition, upkeep: e.upkeep}).origins(), origin)
	})
}

func signInService(a auth.Account) string {
	if a.Kind == auth.Entra && a.Issuer == "" {
		return entra.ServiceFor(a.Origin)
	}
	return a.Issuer
}

// asks notes that the file wants something, and reports whether the person allows it.
func (p *planner) asks(kind, subject, request, otherwise string) bool {
	id := kind + ":" + subject
	isAllowed := slices.Contains(p.allow, kind) || slices.Contains(p.allow, id)
	if !slices.ContainsFunc(p.Permissions, func(other Permission) bool { return other.ID == id }) {
		p.Permissions = append(p.Permissions, Permission{id, kind, request, "Otherwise " + otherwise + ".", isAllowed})
	}
	return isAllowed
}

func (p *planner) contacts(address, use string, isAllowed bool) {
	host := originOf(address)
	if host == "" {
		share, err := file.LocalURL(address)
		if err != nil || share.Host == "" {
			return
		}
		host = share.Host
	}
	if !isAllowed {
		use += " (only if you allow it)"
	}
	at := slices.IndexFunc(p.Hosts, func(other PlannedHost) bool { return other.Host == host })
	if at < 0 {
		at, p.Hosts = len(p.Hosts), append(p.Hosts, PlannedHost{Host: host})
	}
	p.Hosts[at].Uses = append(p.Hosts[at].Uses, use)
}

// withViews adds the drafts that are not there yet, numbering one whose name is taken.
func withViews(own, fromSource []View, drafts []ViewDraft) []View {
	views := slices.Clone(own)
	for _, draft := range drafts {
		isThere := false
		draft.Name = numbered(draft.Name, "View", func(name string) bool {
			all := slices.Concat(views, fromSource)
			at := slices.IndexFunc(all, func(view View) bool { return strings.EqualFold(view.Name, name) })
			isThere = at >= 0 && showsTheSame(all[at].ViewDraft, draft)
			return at >= 0 && !isThere
		})
		if !isThere {
			views = append(views, View{ID: newID(), ViewDraft: draft})
		}
	}
	return views
}

// showsTheSame compares views as they are saved, where an empty setting and a missing one are alike.
func showsTheSame(a, b ViewDraft) bool {
	a.Name = b.Name
	first, _ := json.Marshal(a) // A view holds nothing that JSON cannot.
	second, _ := json.Marshal(b)
	return bytes.Equal(first, second)
}
