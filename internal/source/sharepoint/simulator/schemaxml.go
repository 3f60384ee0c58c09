package simulator

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

const xmlHeader = `<?xml version="1.0" encoding="utf-8"?>`

// node is any element of a request.
type node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []*node    `xml:",any"`
}

// at follows a path of child names. It and the readers below accept nil.
func (n *node) at(path ...string) *node {
	for _, name := range path {
		n = find(n.children(), func(child *node) bool { return child.XMLName.Local == name })
	}
	return n
}

func (n *node) children() []*node {
	if n == nil {
		return nil
	}
	return n.Children
}

func (n *node) text() string {
	if n == nil {
		return ""
	}
	return strings.TrimSpace(n.Text)
}

func (n *node) isTrue() bool { return strings.EqualFold(n.text(), "TRUE") }

func (n *node) attr(name string) string {
	if n != nil {
		for _, a := range n.Attrs {
			if a.Name.Local == name {
				return a.Value
			}
		}
	}
	return ""
}

// appendEscaped writes control characters as references, as SharePoint does, though XML forbids most of them.
func appendEscaped(b []byte, s string, dropInvalid bool) []byte {
	for i := range len(s) {
		switch ch := s[i]; {
		case ch == '<':
			b = append(b, "&lt;"...)
		case ch == '>':
			b = append(b, "&gt;"...)
		case ch == '&':
			b = append(b, "&amp;"...)
		case ch == '"':
			b = append(b, "&quot;"...)
		case ch >= ' ' && ch != '\'':
			b = append(b, ch)
		case !dropInvalid || strings.IndexByte("'\t\n\r", ch) >= 0:
			b = append(strconv.AppendInt(append(b, "&#"...), int64(ch), 10), ';')
		}
	}
	return b
}

func escaped(s string) string { return string(appendEscaped(nil, s, true)) }

// appendTag opens an element. Attributes come as name and value; a false one is left out.
func appendTag(b []byte, name string, attrs ...any) []byte {
	b = append(append(b, '<'), name...)
	for i := 0; i < len(attrs); i += 2 {
		if value := attrs[i+1]; value != false {
			b = fmt.Appendf(b, ` %s="%s"`, attrs[i], escaped(choose(value == true, "TRUE", fmt.Sprint(value))))
		}
	}
	return append(b, '>')
}

func braced(id string) string { return "{" + strings.ToUpper(id) + "}" }

func (l *List) appendFieldXML(b []byte, f *Field) []byte {
	attrs := []any{
		"ID", "{" + f.id + "}", "Type", f.Type, "Name", f.Name, "StaticName", f.Name, "DisplayName", f.Title,
		"Hidden", f.Hidden, "ReadOnly", f.readOnly, "FromBaseType", f.base, "RichText", f.RichText, "Percentage", f.Percent,
	}
	shown := choose(f.Type == Calculated, f.Output, f.Type)
	if f.Type == Calculated {
		attrs = append(attrs, "ResultType", shown)
	}
	switch list, column := f.lookupSource(); {
	case shown == DateTime:
		attrs = append(attrs, "Format", choose(f.DateOnly, "DateOnly", "DateTime"))
	case shown == Currency:
		attrs = append(attrs, "LCID", f.CurrencyLocale)
	case f.isPerson():
		attrs = append(attrs, "List", "UserInfo", "Mult", f.isMulti())
	case f.isJoin():
		attrs = append(attrs, "List", list, "ShowField", column, "Mult", f.isMulti())
	case f.Type == Lookup:
		attrs = append(attrs, "List", "Docs", "FieldRef", "ID")
	}
	b = appendTag(b, "Field", attrs...)
	if f.Choices != nil {
		b = append(b, "<CHOICES>"...)
		for _, choice := range f.Choices {
			b = fmt.Appendf(b, "<CHOICE>%s</CHOICE>", escaped(choice))
		}
		b = append(b, "</CHOICES>"...)
	}
	if f.isTerm() {
		b = fmt.Appendf(b, "<Customization><ArrayOfProperty><Property><Name>TextField</Name><Value>{%s}</Value></Property></ArrayOfProperty></Customization>", f.note.id)
	}
	return append(b, "</Field>"...)
}

func (l *List) appendListXML(b []byte, full bool) []byte {
	const stamp = "20060102 15:04:05"
	opts := l.farm.opts
	attrs := []any{
		"DefaultViewUrl", l.viewPath(l.views[0]), "ID", braced(l.id), "Title", l.title, "Description", "", "Name", braced(l.id),
		"BaseType", l.baseType(), "ServerTemplate", l.template, "Created", l.created.Format(stamp), "Modified", l.modified.Format(stamp),
		"ItemCount", l.count, "RootFolder", choose(full, l.root, ""), "WebFullUrl", choose(l.web.path == "", "/", l.web.path), "WebId", l.web.id,
		"Hidden", choose(l.hidden, "True", "False"), "EnableAttachments", choose(l.isLibrary(), "False", "True"),
	}
	if opts.Version >= SP2010 {
		attrs = append(attrs, "MaxItemsPerThrottledOperation", opts.Threshold, "ExcludeFromOfflineClient", choose(l.excluded, "True", "False"))
	}
	b = appendTag(b, "List", attrs...)
	if full {
		b = append(b, "<Fields>"...)
		for _, f := range l.fields {
			b = l.appendFieldXML(b, f)
		}
		standard, _ := l.farm.bias()
		b = fmt.Appendf(b, "</Fields><RegionalSettings><Language>1033</Language><Locale>1033</Locale><TimeZone>%d</TimeZone></RegionalSettings>"+
			"<ServerSettings><ServerVersion>%s</ServerVersion><RecycleBinEnabled>True</RecycleBinEnabled><ServerRelativeUrl>%s</ServerRelativeUrl></ServerSettings>",
			standard, opts.Version.build(), escaped(choose(l.web.path == "", "/", l.web.path)))
	}
	return append(b, "</List>"...)
}

func (l *List) appendViewXML(b []byte, v *View, full bool) []byte {
	b = appendTag(b, "View", "Name", braced(v.id), "DefaultView", v == l.views[0], "Type", "HTML", "Hidden", v.Hidden,
		"Personal", v.Personal, "DisplayName", v.Title, "Url", l.viewPath(v))
	if full {
		b = append(b, "<ViewFields>"...)
		for _, name := range v.Fields {
			b = fmt.Appendf(b, `<FieldRef Name="%s" />`, escaped(name))
		}
		b = fmt.Appendf(b, `</ViewFields><Query>%s</Query><RowLimit Paged="TRUE">30</RowLimit>`, v.Query)
	}
	return append(b, "</View>"...)
}
