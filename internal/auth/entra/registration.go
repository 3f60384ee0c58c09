package entra

import (
	"cmp"
	"net/url"
	"regexp"
	"strings"

	"satchel/internal/auth"
	"satchel/internal/fetch"
	"satchel/internal/list"
)

type cloud struct{ login, sharePoint, graph string }

// clouds has the worldwide one first.
var clouds = []cloud{
	{"login.microsoftonline.com", ".sharepoint.com", "graph.microsoft.com"},
	{"login.microsoftonline.us", ".sharepoint.us", "graph.microsoft.us"},
	{"login.microsoftonline.us", ".sharepoint-mil.us", "dod-graph.microsoft.us"},
	{"login.partner.microsoftonline.cn", ".sharepoint.cn", "microsoftgraph.chinacloudapi.cn"},
}

var tenantName = regexp.MustCompile(`^[a-z0-9][a-z0-9.-]*$`)

// registration says whom to ask, as which app, for what.
type registration struct {
	host, tenant, clientID string
	scopes                 []string
}

func registrationOf(account auth.Account) (registration, error) {
	origin, err := url.Parse(account.Origin)
	if err != nil || origin.Hostname() == "" {
		return registration{}, list.Problemf(list.Invalid, "The site's address is not valid. It should look like https://example.sharepoint.com.")
	}
	r := resourceAt(origin, strings.Join(account.Scopes, " "))
	if issuer := strings.TrimSpace(account.Issuer); issuer != "" {
		authority, err := url.Parse(issuer)
		if err != nil || authority.Scheme != "https" || authority.Host == "" {
			return r, list.Problemf(list.Invalid, "The address of Microsoft's sign-in service must begin with https://. Leave it empty to use the usual one.")
		}
		r.host = authority.Host
	} else if fetch.IsLoopback(origin.Hostname()) {
		return r, list.Problemf(list.Invalid, "Microsoft sign-in does not serve a site on this computer. Choose another way of signing in.")
	}
	err = r.identify(strings.TrimSpace(account.ClientID), strings.TrimSpace(account.Tenant))
	return r, err
}

// ServiceFor returns the address of the sign-in service for a site's cloud.
func ServiceFor(origin string) string {
	site, err := url.Parse(origin)
	if err != nil {
		site = &url.URL{}
	}
	return "https://" + resourceAt(site, "").host
}

// resourceAt picks the cloud and the read-only scope. Typed scopes count only for a host that is neither SharePoint Online nor Graph.
func resourceAt(origin *url.URL, typedScopes string) registration {
	host := strings.ToLower(origin.Hostname())
	sharePoint := []string{"https://" + host + "/AllSites.Read"}
	for _, cloud := range clouds {
		switch {
		case host == cloud.graph:
			return registration{host: cloud.login, scopes: []string{"https://" + host + "/Sites.Read.All"}}
		case strings.HasSuffix(host, cloud.sharePoint):
			return registration{host: cloud.login, scopes: sharePoint}
		}
	}
	if typed := strings.Fields(typedScopes); len(typed) > 0 {
		return registration{host: clouds[0].login, scopes: typed}
	}
	return registration{host: clouds[0].login, scopes: sharePoint}
}

// identify fills in from the machine's preset what the account leaves out.
func (r *registration) identify(clientID, tenant string) error {
	if clientID == "" || tenant == "" {
		presetID, presetTenant, err := Preset()
		if err != nil {
			return err
		}
		// The preset's tenant goes with the preset's app, not with another that was typed in.
		if clientID == "" || strings.EqualFold(clientID, presetID) {
			clientID, tenant = presetID, cmp.Or(tenant, presetTenant)
		}
	}
	r.clientID, r.tenant = clientID, strings.ToLower(cmp.Or(tenant, "organizations"))
	switch {
	case r.clientID == "":
		return list.Problemf(list.Invalid,
			"Microsoft sign-in needs a client ID from your organisation, and none is set. Send your administrator Satchel's page for administrators (docs/administrators.md), then enter the client ID and tenant that they give you.")
	case !tenantName.MatchString(r.tenant):
		return list.Problemf(list.Invalid, "That is not a tenant. Enter your organisation's directory ID, or its domain, such as example.onmicrosoft.com.")
	}
	return nil
}
