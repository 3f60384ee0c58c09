package library

import (
	"context"
	"io"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
	"satchel/internal/webcache"
)

// ownCachePrefix keeps the person's named caches apart from those of the lists' files.
const ownCachePrefix = "own/"

// CacheQuery picks entries of one of the person's named caches.
type CacheQuery struct {
	Name         string `json:"name" minLength:"1" maxLength:"200"`
	URL          string `json:"url,omitempty"`
	IgnoreSearch bool   `json:"ignoreSearch,omitempty"`
}

// CacheEntry describes a stored response.
type CacheEntry struct {
	URL       string    `json:"url"`
	Bytes     int64     `json:"bytes"`
	CheckedAt time.Time `json:"checkedAt"`
}

func (q CacheQuery) request() (webcache.Request, webcache.Options, error) {
	address, err := webcache.Normalise(q.URL)
	return webcache.Request{URL: address}, webcache.Options{IgnoreSearch: q.IgnoreSearch}, err
}

func (q CacheQuery) missProblem() error {
	return list.Problemf(list.NotFound, "That address is not in the cache “%s”. Store it with “satchel cache add”.", q.Name)
}

func (l *Library) withWebcache(ctx context.Context, action func(context.Context, *webcache.Storage) error) error {
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer done()
	storage, err := l.webcacheOf(l.store)
	if err != nil {
		return err
	}
	return action(ctx, storage)
}

// withCacheMatch runs action on the query's cache, and fails unless it finds something.
func (l *Library) withCacheMatch(ctx context.Context, q CacheQuery, action func(*webcache.Cache, webcache.Request, webcache.Options) (found bool, _ error)) error {
	request, options, err := q.request()
	if err != nil {
		return err
	}
	return l.withWebcache(ctx, func(_ context.Context, storage *webcache.Storage) error {
		if cache := storage.Lookup(ownCachePrefix + q.Name); cache != nil {
			if found, err := action(cache, request, options); found || err != nil {
				return err
			}
		}
		return q.missProblem()
	})
}

// CacheAdd stores all of the addresses or none, each asked for with its origin's account. They are never evicted.
func (l *Library) CacheAdd(ctx context.Context, name string, addresses []string) error {
	requests := make([]webcache.Request, len(addresses))
	for i, address := range addresses {
		requests[i].URL = address
	}
	return l.withWebcache(ctx, func(ctx context.Context, storage *webcache.Storage) error {
		cache, err := storage.Open(ownCachePrefix + name)
		if err != nil {
			return err
		}
		var last string
		err = cache.AddAll(ctx, func(address string) (*fetch.Client, error) {
			last = address
			return l.pool.Client(address)
		}, requests, webcache.FetchOptions{Pin: true})
		switch cause := list.CauseOf(err); {
		case err != nil && ctx.Err() != nil:
			return stopped(ctx.Err())
		case cause == list.NeedsSignIn && fetch.StatusOf(err) != 0:
			return list.Problemf(cause, "Nothing was stored. %s wants you to sign in. Sign in to a list of that site with “satchel sign-in”, and its account is used here too.", fetch.OriginOf(last)).Because(err)
		case err != nil && last != "" && cause != list.Invalid:
			return list.Problemf(cause, "Nothing was stored, because of %s: %v", WithoutSecret(last), err).Because(err)
		default:
			return err
		}
	})
}

// CacheGet writes the body of the first match to out. It makes no request.
func (l *Library) CacheGet(ctx context.Context, q CacheQuery, out io.Writer) error {
	return l.withCacheMatch(ctx, q, func(cache *webcache.Cache, request webcache.Request, options webcache.Options) (bool, error) {
		response, err := cache.Match(request, options)
		if response == nil {
			return false, err
		}
		defer func() { _ = response.Close() }()
		_, err = io.Copy(out, response)
		return true, err
	})
}

// CacheDelete drops every match.
func (l *Library) CacheDelete(ctx context.Context, q CacheQuery) error {
	return l.withCacheMatch(ctx, q, (*webcache.Cache).Delete)
}

// CacheKeys lists the matches, or with no address every entry, oldest first.
func (l *Library) CacheKeys(ctx context.Context, q CacheQuery) ([]CacheEntry, error) {
	var wanted *webcache.Request
	request, options, err := q.request()
	if q.URL != "" {
		if wanted = &request; err != nil {
			return nil, err
		}
	}
	keys := []CacheEntry{}
	err = l.withWebcache(ctx, func(_ context.Context, storage *webcache.Storage) error {
		cache := storage.Lookup(ownCachePrefix + q.Name)
		if cache == nil {
			return nil
		}
		entries, err := cache.Keys(wanted, options)
		for _, e := range entries {
			keys = append(keys, CacheEntry{URL: e.Request.URL, Bytes: e.Size, CheckedAt: e.Checked})
		}
		return err
	})
	return keys, err
}

// CacheClear drops a named cache with all that it holds.
func (l *Library) CacheClear(ctx context.Context, q CacheQuery) error {
	return l.withWebcache(ctx, func(_ context.Context, storage *webcache.Storage) error {
		_, err := storage.Delete(ownCachePrefix + q.Name)
		return err
	})
}
