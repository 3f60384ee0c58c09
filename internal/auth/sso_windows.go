package auth

import (
	"github.com/alexbrainman/sspi/negotiate"
	"github.com/alexbrainman/sspi/ntlm"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

func singleSignOnLayer(g *gate) (fetch.Layer, error) {
	return handshakeLayer(g, func(_ Account, _, host string, offered map[string]string) (talk *exchange, err error) {
		if has(offered, "negotiate") {
			talk, err = negotiateAsLogon(host)
		} else {
			talk, err = ntlmAsLogon()
		}
		if err != nil {
			return nil, list.Problemf(list.NeedsSignIn,
				"Windows could not sign you in to %s. Connect to your company's network or VPN, or sign in with a user name and password.", host).Because(err)
		}
		return talk, nil
	}), nil
}

func negotiateAsLogon(host string) (*exchange, error) {
	logon, err := negotiate.AcquireCurrentUserCredentials()
	if err != nil {
		return nil, err
	}
	client, first, err := negotiate.NewClientContext(logon, "HTTP/"+host)
	if err != nil {
		_ = logon.Release()
		return nil, err
	}
	return &exchange{
		scheme: "Negotiate", first: first, provesAtOnce: true,
		reply: func(challenge []byte) ([]byte, error) {
			_, message, err := client.Update(challenge)
			return message, err
		},
		end: func() { _, _ = client.Release(), logon.Release() },
	}, nil
}

func ntlmAsLogon() (*exchange, error) {
	logon, err := ntlm.AcquireCurrentUserCredentials()
	if err != nil {
		return nil, err
	}
	client, first, err := ntlm.NewClientContext(logon)
	if err != nil {
		_ = logon.Release()
		return nil, err
	}
	return &exchange{
		scheme: "NTLM", first: first, provesAtOnce: true, reply: client.Update,
		end: func() { _, _ = client.Release(), logon.Release() },
	}, nil
}
