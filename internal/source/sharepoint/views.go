package sharepoint

import (
	"context"
	"encoding/xml"

	"satchel/internal/list"
	"satchel/internal/source/sharepoint/schema"
)

type restView struct {
	Title, HTMLSchemaXML string
	Hidden               bool
}

// Views makes the source a source.ViewSource.
func (s *restSource) Views(ctx context.Context) ([]list.SourceView, error) {
	var found many[restView]
	r, _, err := s.begin(ctx)
	if err == nil {
		err = r.api.getShared(ctx, r.resource+"/views?$select=Title,Hidden,HtmlSchemaXml", &found)
	}
	if err != nil {
		return nil, explain(s.client.Host(), err)
	}
	return translateViews(r.columns(), found), nil
}

// translateViews leaves out the hidden views, which belong to web parts and dialogs.
func translateViews(columns *schema.Schema, found []restView) (views []list.SourceView) {
	for _, view := range found {
		if view.Hidden {
			continue
		}
		var definition schema.CAML
		if xml.Unmarshal([]byte(view.HTMLSchemaXML), &definition) != nil {
			definition = schema.CAML{} // Half a definition must not pass for a whole one.
		}
		views = append(views, columns.View(view.Title, definition))
	}
	return views
}
