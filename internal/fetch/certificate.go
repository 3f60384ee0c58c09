package fetch

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"time"

	"satchel/internal/list"
)

func (c *Client) certificateProblem(err error) *list.Problem {
	if _, plain := errors.AsType[tls.RecordHeaderError](err); plain || errors.Is(err, http.ErrSchemeMismatch) {
		return list.Problemf(list.Certificate, "%s does not offer a secure connection. Try the address with http:// in front.", c.Host())
	}
	failure, found := errors.AsType[*tls.CertificateVerificationError](err)
	if !found {
		return nil
	}
	problem := func(format string, args ...any) *list.Problem {
		return list.Problemf(list.Certificate, "The security certificate of %s "+format, append([]any{c.Host()}, args...)...)
	}
	const (
		day    = "2 January 2006"
		onWiFi = "On public Wi-Fi, sign in to the network first; "
	)
	// The dates are read here because each system's verifier reports them in its own way.
	now, leaf := time.Now(), failure.UnverifiedCertificates[0]
	invalid, _ := errors.AsType[x509.CertificateInvalidError](err)
	_, misnamed := errors.AsType[x509.HostnameError](err)
	switch {
	case now.Before(leaf.NotBefore):
		return problem("is not valid until %s, so this computer's clock, which says %s, is probably wrong. Set the date and time.",
			leaf.NotBefore.Format(day), now.Format(day))
	case now.After(leaf.NotAfter):
		return problem("has expired: it ended on %s. If today is not %s, set this computer's clock; otherwise tell whoever runs that server.",
			leaf.NotAfter.Format(day), now.Format(day))
	case invalid.Reason == x509.Expired:
		return problem("comes from an issuer whose own has expired. Check this computer's clock, then tell whoever runs that server.")
	case misnamed:
		return problem("was made for another name. " + onWiFi + "otherwise check the address, or tell whoever runs that server.")
	default:
		return problem("is not trusted by this computer, which does not know its issuer, %q. "+onWiFi+
			"at work, add your company's certificate file in Satchel's network settings.", leaf.Issuer.String())
	}
}
