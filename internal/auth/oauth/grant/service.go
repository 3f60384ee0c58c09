// Package grant is what OAuth and Entra ID sign-ins share: the way to the
// sign-in service, the choice of flow, and silent renewal.
package grant

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"time"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

const requestTimeout = 30 * time.Second

// SecureAddress parses an address of a sign-in service, which must be https unless it is on this computer.
func SecureAddress(text string) (*url.URL, error) {
	address, err := url.Parse(text)
	switch {
	case err != nil || address.Hostname() == "" || address.User != nil:
		return nil, list.Problemf(list.Invalid, "The sign-in service's address is not valid. It should look like https://login.example.com.")
	case address.Scheme == "https", address.Scheme == "http" && fetch.IsLoopback(address.Hostname()):
		return address, nil
	}
	return nil, list.Problemf(list.Invalid,
		"The sign-in service at %s is not reached over https, so others could read your sign-in. Ask whoever runs it for its https address.", address.Host)
}

// Client wraps base for talking to a sign-in service. A request that carries
// a code or token follows no redirect, and trouble on the way is a Problem.
func Client(base *http.Client) *http.Client {
	return &http.Client{
		Transport: guard{cmp.Or(base.Transport, http.DefaultTransport)},
		Timeout:   requestTimeout,
		CheckRedirect: func(_ *http.Request, via []*http.Request) error {
			if via[0].Method != http.MethodGet || len(via) > 5 {
				return http.ErrUseLastResponse
			}
			return nil
		},
	}
}

type guard struct{ next http.RoundTripper }

func (g guard) RoundTrip(request *http.Request) (*http.Response, error) {
	if _, err := SecureAddress(request.URL.String()); err != nil {
		return nil, err
	}
	answer, err := g.next.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	host := request.URL.Host
	switch status := answer.StatusCode; {
	case status == http.StatusProxyAuthRequired, status == http.StatusNetworkAuthenticationRequired:
		err = Unexpected(host)
	case status == http.StatusTooManyRequests:
		err = list.Problemf(list.Throttled, "The sign-in service at %s is getting too many requests. Try again in a few minutes.", host)
	case status >= http.StatusInternalServerError:
		err = list.Problemf(list.ServerError, "The sign-in service at %s had a server error (%d). Try again later.", host, status)
	default:
		return answer, nil
	}
	_ = answer.Body.Close()
	return nil, err
}

// Trouble words a failure to get any verdict from the service at host. It
// returns nil for other errors. It never quotes err, which may hold a token.
func Trouble(host string, err error) error {
	if problem, found := errors.AsType[*list.Problem](err); found {
		return problem
	}
	if _, found := errors.AsType[*url.Error](err); found || errors.Is(err, context.DeadlineExceeded) {
		return list.Problemf(list.Unreachable, "The sign-in service at %s could not be reached. Check your network or VPN, then try again.", host)
	}
	return nil
}

// Unexpected is the problem of an answer that is cut short or is not the service's, such as a captive portal's.
func Unexpected(host string) error {
	return list.Problemf(list.Unreachable,
		"The answer from %s was not that of a sign-in service. On public Wi-Fi, sign in to the network first, then try again.", host)
}
