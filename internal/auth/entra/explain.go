package entra

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	msal "github.com/AzureAD/microsoft-authentication-library-for-go/apps/errors"

	"satchel/internal/auth/oauth/grant"
	"satchel/internal/list"
)

const (
	askAdministrator = " Send your administrator this message and Satchel's page for administrators (docs/administrators.md)."
	declined         = `Signing in was not completed. If Microsoft said "Need admin approval", an administrator must approve Satchel first; otherwise try again and accept.`
)

// refusals words Entra's error numbers.
var refusals = []struct {
	numbers string
	cause   list.Cause
	message string
}{
	{"65001 90093 90094 90095", list.Denied, "Satchel needs admin approval: an administrator must allow it, once, to read lists in your organisation. Your password is not at fault." + askAdministrator},
	{"65004", list.Denied, declined},
	{"50105", list.Denied, "Your account is not among those allowed to use Satchel." + askAdministrator},
	{"50005 50097 53000 53001 53002 53003 530003 530032 530035 530036", list.Denied, "Your organisation's Conditional Access rules blocked this sign-in. They may require a company computer, the company network, or a browser rather than a code." + askAdministrator},
	{"50076 50078 50079", list.NeedsSignIn, "Your organisation wants you to confirm who you are. Sign in again."},
	{"700016 700038", list.Invalid, "Microsoft does not know that client ID in this tenant. Check both with your administrator."},
	{"90002 900021 900023", list.Invalid, "Microsoft does not know that tenant. Check it with your administrator."},
	{"50059 50194", list.Invalid, "This client ID needs its tenant too. Enter your organisation's directory ID or domain."},
	{"50020 90072", list.Denied, "That account does not belong to this tenant. Sign in with your account at that organisation."},
	{"50011 500113 7000218 9002327", list.Invalid, "Satchel's registration does not allow this way of signing in from a desktop app." + askAdministrator},
	{"500011 650057 70011", list.Invalid, "Microsoft does not offer this site to Satchel in that tenant. Check the list's address and the tenant."},
	{"70019 70020", list.NeedsSignIn, "The code ran out before it was used. Try again."},
}

var errorNumber = regexp.MustCompile(`AADSTS(\d{4,9})\b`)

// refusalIn finds Entra's verdict in err, and whether it has words of its own here.
// Only the number is quoted: the rest may hold a token.
func refusalIn(err error) (problem *list.Problem, isKnown bool) {
	match := errorNumber.FindStringSubmatch(err.Error())
	if match == nil {
		return nil, false
	}
	for _, refusal := range refusals {
		if slices.Contains(strings.Fields(refusal.numbers), match[1]) {
			return list.Problemf(refusal.cause, "%s (%s)", refusal.message, match[0]), true
		}
	}
	return list.Problemf(list.NeedsSignIn, "Microsoft refused the sign-in (%s). Try again; if it keeps failing, give your administrator that code.", match[0]), false
}

func (a *app) explain(err error) error {
	if err == nil {
		return nil
	}
	if refusal, _ := refusalIn(err); refusal != nil {
		return refusal
	}
	if trouble := grant.Trouble(a.host, err); trouble != nil {
		return trouble
	}
	_, isBadStatus := errors.AsType[msal.CallErr](err)
	_, isNotJSON := errors.AsType[msal.InvalidJsonErr](err)
	if isNotJSON || isBadStatus && !mentions(err, "authorization_declined", "access_denied") {
		return grant.Unexpected(a.host)
	}
	// Leaving the approval page comes back with no number.
	return list.Problemf(list.Denied, declined)
}

// explainRenewal asks for a new sign-in only on Entra's verdict, or when there is nothing to renew with.
func (a *app) explainRenewal(err error) error {
	switch refusal, isKnown := refusalIn(err); {
	case isKnown:
		return grant.SignInAgain(refusal.Message)
	case mentions(err, "invalid_grant", "interaction_required", "invalid_client", "unauthorized_client", "no token found"):
		return grant.Ended()
	case refusal != nil:
		return list.Problemf(list.ServerError, "Microsoft could not renew your sign-in just now (%s). Try again later.", errorNumber.FindString(err.Error()))
	}
	return cmp.Or(grant.Trouble(a.host, err), grant.Unexpected(a.host))
}

func mentions(err error, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(err.Error(), word) })
}
