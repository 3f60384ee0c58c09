package library

import (
	"context"
	"slices"

	"satchel/internal/list"
	"satchel/internal/refresh"
)

// ImportRequest is a set-up file, and what the person allows it.
type ImportRequest struct {
	Content []byte   `json:"content"`
	Allow   []string `json:"allow,omitempty" doc:"The IDs or kinds of the permissions that are given"`
}

// PlanImport says what Import would do. It changes nothing, sends no request and opens no file that the set-up names.
func (l *Library) PlanImport(request ImportRequest) (ImportPlan, error) {
	file, err := readSetup(request.Content)
	if err != nil {
		return ImportPlan{}, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.planSetup(file, request.Allow).ImportPlan, nil
}

// Import saves all of the plan or none of it, and starts the first copies. Importing a file again adds nothing.
func (l *Library) Import(ctx context.Context, request ImportRequest) (ImportPlan, error) {
	_, done, err := l.begin(ctx)
	if err != nil {
		return ImportPlan{}, err
	}
	defer done()
	file, err := readSetup(request.Content)
	if err != nil {
		return ImportPlan{}, err
	}
	l.signing.Lock()
	defer l.signing.Unlock()
	if err := l.dropLeftoverSecrets(file, request.Allow); err != nil {
		return ImportPlan{}, err
	}
	l.mu.Lock()
	p := l.planSetup(file, request.Allow)
	added, err := l.adoptPlan(p)
	l.mu.Unlock()
	if err != nil {
		return ImportPlan{}, err
	}
	for _, e := range added {
		_, _ = l.startOrJoin(e, false, refresh.Asked) // It fails only for a list that was removed.
	}
	return p.ImportPlan, nil
}

// dropLeftoverSecrets keeps what a sign-out could not delete from going to a service that the file names. signing must be held.
func (l *Library) dropLeftoverSecrets(file setupFile, allow []string) error {
	l.mu.Lock()
	accounts := l.planSetup(file, allow).accounts
	l.mu.Unlock()
	for _, a := range accounts {
		if err := l.newAccount(savedAccount{Account: a}).secret.erase(); err != nil {
			return list.Problemf(list.Storage, "Nothing was imported. The keychain could not be opened. Unlock it, and try again.").Because(err)
		}
	}
	return nil
}

// adoptPlan saves a plan in one write. mu must be held.
func (l *Library) adoptPlan(p *planner) (added []*entry, err error) {
	for at := range p.Lists {
		if saved, isAdded := p.added[at]; isAdded {
			e, err := l.newEntry(saved)
			if err != nil {
				return nil, err
			}
			added, p.Lists[at].AddedID = append(added, e), e.id
		}
	}
	earlier := l.accounts
	for _, a := range p.accounts {
		l.accounts = append(slices.Clone(l.accounts), l.newAccount(savedAccount{Account: a}))
	}
	swapViews := func() {
		for e := range p.views {
			e.Views, p.views[e] = p.views[e], e.Views
		}
	}
	swapViews()
	if err := l.saveSettings(slices.Concat(l.entries, added)); err != nil {
		l.accounts = earlier
		swapViews()
		return nil, err
	}
	for _, a := range l.accounts[len(earlier):] {
		l.pool.SetLayer(a.Origin, l.guardedLayer(a))
	}
	return added, nil
}
