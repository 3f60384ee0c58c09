package fetch

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/http/httpproxy"

	"satchel/internal/list"
)

const idleConnections = 8

// Network is what a company's network may need. The zero value goes by the environment and the system.
type Network struct {
	// Proxy replaces the one in HTTPS_PROXY and HTTP_PROXY. NO_PROXY still counts.
	Proxy string `json:"proxy"`
	// CAFile holds certificates to trust beside the system's, as PEM or DER.
	CAFile string `json:"caFile"`
}

// SetNetwork applies to all requests from now on. After an error nothing has changed.
func (p *Pool) SetNetwork(network Network) error {
	proxies := httpproxy.FromEnvironment()
	if typed := strings.TrimSpace(network.Proxy); typed != "" {
		proxy, err := parseProxy(typed)
		if err != nil {
			return err
		}
		proxies.HTTPProxy, proxies.HTTPSProxy = proxy, proxy
	}
	roots, err := rootsWith(strings.Trim(network.CAFile, ` "`))
	if err != nil {
		return err
	}
	p.connections.Swap(p.newTransport(proxies, roots)).CloseIdleConnections()
	p.hangUp()
	return nil
}

func parseProxy(typed string) (string, error) {
	if strings.Contains(typed, "@") {
		return "", list.Problemf(list.Invalid,
			"The proxy setting cannot hold a user name or password, since it is saved in a file. Put that address in the HTTPS_PROXY environment variable instead.")
	}
	if !hasScheme.MatchString(typed) {
		typed = "http://" + typed
	}
	proxy, err := url.Parse(typed)
	if err != nil || !validHost(proxy) || strings.Trim(proxy.Path, "/")+proxy.RawQuery != "" ||
		!slices.Contains([]string{"http", "https", "socks5", "socks5h"}, proxy.Scheme) {
		return "", list.Problemf(list.Invalid,
			"That is not a proxy's address. Give its name and port, such as proxy.example.com:8080; a setup script (PAC) cannot be used.")
	}
	return proxy.String(), nil
}

// rootsWith returns nil, which stands for the system's roots, if there is no file.
func rootsWith(file string) (roots *x509.CertPool, err error) {
	if file == "" {
		return roots, nil
	}
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
		return nil, list.Problemf(list.Invalid, "There is no certificate file at “%s”. Check the path.", file).Because(err)
	}
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, list.Problemf(list.Invalid, "The certificate file “%s” cannot be read. Check its permissions.", file).Because(err)
	}
	if roots, err = x509.SystemCertPool(); err != nil {
		roots = x509.NewCertPool()
	}
	if certificate, err := x509.ParseCertificate(content); err == nil {
		roots.AddCert(certificate)
	} else if !roots.AppendCertsFromPEM(content) {
		return nil, list.Problemf(list.Invalid, "“%s” holds no certificate. Ask your IT department for a .pem, .crt or .cer file.", file)
	}
	return roots, nil
}

func (p *Pool) newTransport(proxies *httpproxy.Config, roots *x509.CertPool) *http.Transport {
	proxyFor := proxies.ProxyFunc() // it gives none for loopback
	return &http.Transport{
		Proxy: func(request *http.Request) (*url.URL, error) { return proxyFor(request.URL) },
		OnProxyConnectResponse: func(_ context.Context, proxy *url.URL, request *http.Request, answer *http.Response) error {
			switch answer.StatusCode {
			case http.StatusProxyAuthRequired:
				return proxySignInProblem()
			case http.StatusForbidden:
				return list.Problemf(list.Unreachable, "The proxy %s does not permit connections to %s. Ask your IT department.", proxy.Host, request.Host)
			}
			return nil
		},
		DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
			ctx, cancel := context.WithTimeout(ctx, p.options.Connect)
			defer cancel()
			return p.options.Dial(ctx, network, address)
		},
		TLSClientConfig:   &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12},
		ForceAttemptHTTP2: true,
		// Without pings, a dead HTTP/2 connection would be handed to every retry.
		HTTP2:               &http.HTTP2Config{SendPingTimeout: 15 * time.Second},
		DisableCompression:  true, // unpacked in open, above the stall watchdog
		MaxIdleConnsPerHost: idleConnections,
		IdleConnTimeout:     time.Minute,
		TLSHandshakeTimeout: 15 * time.Second,
	}
}

func proxySignInProblem() *list.Problem {
	return list.Problemf(list.NeedsSignIn,
		"This network's proxy wants a user name and password (407). Clear Satchel's proxy setting and put "+
			"http://user:password@proxy:port in the HTTPS_PROXY and HTTP_PROXY environment variables, or ask your IT department.",
	).Because(statusError(http.StatusProxyAuthRequired))
}

// hangUp closes the connections that are not in use.
func (p *Pool) hangUp() {
	p.connections.Load().CloseIdleConnections()
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, wire := range p.wires {
		wire.hangUp()
	}
}

// HTTPClient is for sign-in services. It has the pool's proxy, roots and Work offline switch, and no layer.
func (p *Pool) HTTPClient() *http.Client {
	return &http.Client{
		Timeout: p.options.Stall,
		Transport: RoundTripFunc(func(request *http.Request) (*http.Response, error) {
			answer, err := p.transmit(request)
			if err == nil || request.Context().Err() != nil {
				return answer, err
			}
			err = (&Client{address: request.URL}).connectionFault(err)
			if failure, passing := errors.AsType[*fault](err); passing {
				err = failure.final()
			}
			return nil, err
		}),
		CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
			// A 307 would carry the body, with its tokens, along.
			if origin(next.URL) != origin(earlier[0].URL) || len(earlier) >= maxRedirects {
				return http.ErrUseLastResponse
			}
			return nil
		},
	}
}
