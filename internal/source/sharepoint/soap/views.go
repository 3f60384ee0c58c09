package soap

import (
	"context"

	"satchel/internal/list"
	"satchel/internal/source/sharepoint/schema"
)

// Views makes the source a source.ViewSource. The collection only names the views, so each takes a request.
func (s *listSource) Views(ctx context.Context) ([]list.SourceView, error) {
	r, err := s.begin(ctx)
	if err != nil {
		return nil, err
	}
	name := listName(s.definition.Identity)
	collection, err := call[struct {
		Views []schema.CAML `xml:"Views>View"`
	}](ctx, s.web, "GetViewCollection", name)
	if err != nil {
		return nil, err
	}
	var views []list.SourceView
	for _, named := range collection.Views {
		if named.Is("Hidden") {
			continue
		}
		whole, err := call[struct{ View schema.CAML }](ctx, s.web, "GetView", name+element("viewName", named.Attribute("Name")))
		if err != nil {
			return nil, err
		}
		views = append(views, r.schema.View(named.Attribute("DisplayName"), whole.View))
	}
	return views, nil
}
