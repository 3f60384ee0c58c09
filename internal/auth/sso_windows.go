package auth

// Not this library's ntlm package: where Windows offers no NTLM, merely importing that stops the program.
import (
	"github.com/alexbrainman/sspi"
	"golang.org/x/sys/windows"

	"satchel/internal/fetch"
	"satchel/internal/list"
)

func singleSignOnLayer(g *gate) (fetch.Layer, error) {
	return handshakeLayer(g, func(_ Account, _, host string, offered map[string]string) (*exchange, error) {
		scheme := sspi.NTLMSP_NAME
		if has(offered, "negotiate") {
			scheme = sspi.NEGOSSP_NAME
		}
		talk, err := exchangeAsLogon(scheme, host)
		if err != nil {
			return nil, list.Problemf(list.NeedsSignIn,
				"Windows could not sign you in to %s. Connect to your company's network or VPN, or sign in with a user name and password.", host).Because(err)
		}
		return talk, nil
	}), nil
}

// exchangeAsLogon has Windows speak for the person who is logged on. Its security packages have the names of HTTP's schemes.
func exchangeAsLogon(scheme, host string) (*exchange, error) {
	service, err := windows.UTF16PtrFromString("HTTP/" + host)
	if err != nil {
		return nil, err
	}
	provider, err := sspi.QueryPackageInfo(scheme)
	if err != nil {
		return nil, err
	}
	logon, err := sspi.AcquireCredentials("", scheme, sspi.SECPKG_CRED_OUTBOUND, nil)
	if err != nil {
		return nil, err
	}
	client := sspi.NewClientContext(logon, sspi.ISC_REQ_CONNECTION)
	talk := &exchange{
		scheme: scheme, provesAtOnce: true,
		reply: func(challenge []byte) ([]byte, error) {
			return nextToken(client, service, challenge, make([]byte, provider.MaxToken))
		},
		end: func() { _, _ = client.Release(), logon.Release() },
	}
	if talk.first, err = talk.reply(nil); err != nil {
		talk.end()
		return nil, err
	}
	return talk, nil
}

// nextToken answers a challenge, or with none begins. The answer is written into room.
func nextToken(client *sspi.Context, service *uint16, challenge, room []byte) ([]byte, error) {
	written := tokenIn(room)
	status := client.Update(service, written, tokenIn(challenge))
	if status == sspi.SEC_I_COMPLETE_NEEDED || status == sspi.SEC_I_COMPLETE_AND_CONTINUE {
		status = sspi.CompleteAuthToken(client.Handle, written)
	}
	if status != sspi.SEC_E_OK && status != sspi.SEC_I_CONTINUE_NEEDED {
		return nil, status
	}
	return room[:written.Buffers.BufferSize], nil
}

func tokenIn(data []byte) *sspi.SecBufferDesc {
	buffers := make([]sspi.SecBuffer, 1)
	buffers[0].Set(sspi.SECBUFFER_TOKEN, data)
	return sspi.NewSecBufferDesc(buffers)
}
