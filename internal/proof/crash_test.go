//go:build unix

package proof

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"satchel/internal/refresh"
	"satchel/internal/source/protocols"
	"satchel/internal/source/sourcetest"
	"satchel/internal/store"
)

var crashRounds = flag.Int("kills", 0, "the rounds of TestKills")

// operation is something that Satchel is killed in.
type operation struct {
	name string
	// prepare sets the scene and returns the command's arguments.
	prepare func(*laptop) []string
	// isLocal says that it asks no source, and so begins when the data folder is open.
	isLocal bool

	// span is how long it took when it last ran to its end.
	span                        time.Duration
	rounds, killed, mid, landed int
}

const merging, clearing, renaming = "merge", "clear", "settings write"

func operations() []*operation {
	return []*operation{
		{name: "first copy", prepare: func(l *laptop) []string {
			l.withStore(func(copies *store.Store) { must(l.t, copies.Drop(l.id)) })
			l.copy = held{}
			return []string{"refresh", l.id}
		}},
		{name: "delta", prepare: func(l *laptop) []string {
			l.source.edit(300, 30)
			return []string{"refresh", l.id}
		}},
		{name: "full pass", prepare: func(l *laptop) []string {
			l.source.edit(300, 30)
			return []string{"refresh", l.id, "--full"}
		}},
		{name: merging, prepare: func(l *laptop) []string {
			l.leaveUnmerged()
			return []string{"refresh", l.id}
		}},
		{name: clearing, isLocal: true, prepare: func(l *laptop) []string { return []string{"clear", l.id} }},
		{name: renaming, isLocal: true, prepare: func(l *laptop) []string {
			return []string{"edit", l.id, "--name", nameAfter(l.definitions()[0].Name)}
		}},
	}
}

func nameAfter(name string) string {
	return map[string]string{"Parts": "Spare parts", "Spare parts": "Parts"}[name]
}

// leaveUnmerged refreshes with most rows changed, and stops short of the merge that this calls for.
func (l *laptop) leaveUnmerged() {
	l.source.edit(crashRows*2/3, 0)
	definition := l.definitions()[0]
	from, err := protocols.Open(sourcetest.NewPool(), definition)
	must(l.t, err)
	l.withStore(func(copies *store.Store) {
		ctx, stop := context.WithCancel(l.t.Context())
		defer stop()
		_, err := refresh.Run(ctx, refresh.Job{Store: copies, Definition: definition, Source: from, Published: stop})
		if l.copy = read(l.t, copies, l.id); !l.copy.is(l.source.now()) {
			l.t.Fatalf("%s: preparing left %v: %v", l.moment, l.copy, err)
		}
	})
}

func TestKills(t *testing.T) {
	l, random, all := newLaptop(t), newRandom(), operations()
	for _, op := range all {
		op.span = l.runUntil(op.prepare(l), op.isLocal, time.Hour).took
		l.recovers()
	}
	began, rounds := time.Now(), sized(*crashRounds, 20)
	for round := range rounds {
		op := all[round%len(all)]
		l.moment = fmt.Sprintf("round %d (%s)", round, op.name)
		l.kill(op, random)
		l.recovers()
	}
	mid := 0
	for _, op := range all {
		t.Logf("%-14s %3d rounds, %3d killed, %3d mid-operation, %3d left the new state", op.name, op.rounds, op.killed, op.mid, op.landed)
		mid += op.mid
	}
	t.Logf("%d of %d kills mid-operation; %v a round", mid, rounds, time.Since(began)/time.Duration(rounds))
	if mid == 0 {
		t.Error("no kill landed mid-operation, so nothing was shown")
	}
}

// kill runs one operation to a random moment, and checks what that leaves.
func (l *laptop) kill(op *operation, random *rand.Rand) {
	args := op.prepare(l)
	before, name := l.copy, l.definitions()[0].Name
	// Some kills come after the result, while the store closes.
	end := l.runUntil(args, op.isLocal, time.Duration(1.1*random.Float64()*float64(op.span)))
	if end.reported {
		op.span = end.took
	}
	isMid, isNew, isAllowed := end.killed && !end.reported, false, false
	nameNow := l.definitions()[0].Name
	l.withStore(func(copies *store.Store) {
		l.look(copies)
		switch op.name {
		case clearing:
			isNew = len(l.copy.rows) == 0 && !l.copy.Complete
			isAllowed = isNew || l.copy.is(before.rows)
		case renaming:
			isNew = nameNow == nameAfter(name)
			isAllowed = l.copy.is(before.rows)
		case merging:
			wasLeft, err := copies.Merge(l.t.Context(), l.id)
			must(l.t, err)
			// The merge follows the refresh's own write.
			isMid, isNew = isMid && wasLeft && l.copy.RefreshedAt.After(before.RefreshedAt), !wasLeft
			isAllowed = l.copy.is(before.rows)
		default:
			isNew, isAllowed = l.copy.is(l.source.now()), l.copy.mayFollow(before, l.source.now())
		}
	})
	if !isAllowed || end.reported && !isNew || nameNow != name && (op.name != renaming || !isNew) {
		l.t.Fatalf("%s: %+v turned %q with %v into %q with %v", l.moment, end, name, before, nameNow, l.copy)
	}
	op.rounds++
	for counter, counts := range map[*int]bool{&op.killed: end.killed, &op.mid: isMid, &op.landed: isNew} {
		if counts {
			*counter++
		}
	}
}
