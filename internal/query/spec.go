// Package query searches, filters and sorts one version of a list.
package query

import "satchel/internal/list"

// Spec says which rows are wanted, and in what order. Columns are named by ID
// or by title. The zero value is every row in list order.
type Spec struct {
	// Search holds words that must each occur somewhere in a row.
	Search string   `json:"search,omitempty"`
	Where  []Filter `json:"where,omitempty"`
	Sort   []Order  `json:"sort,omitempty"`
}

// Op is how a filter compares a cell with its value.
type Op string

// The comparisons.
const (
	Equal       Op = "="
	NotEqual    Op = "!="
	Less        Op = "<"
	AtMost      Op = "<="
	Greater     Op = ">"
	AtLeast     Op = ">="
	Contains    Op = "~"
	NotContains Op = "!~"
)

// Filter keeps the rows in which some value of a column compares as asked with
// any of Values; != and !~ keep the other rows. The value "" stands for an empty cell.
type Filter struct {
	Column string   `json:"column"`
	Op     Op       `json:"op" enum:"=,!=,<,<=,>,>=,~,!~"`
	Values []string `json:"values"`
}

// Order is one step of a sort.
type Order struct {
	Column     string `json:"column"`
	Descending bool   `json:"descending,omitempty"`
}

// Page is a stretch of a result.
type Page struct {
	// Revision changes whenever the list's rows or columns do. Pages of
	// different revisions must not be shown together.
	Revision uint64 `json:"revision"`
	// Matches counts the rows of the whole result, and Total those of the list.
	Matches int           `json:"matches"`
	Total   int           `json:"total"`
	Columns []list.Column `json:"columns"`
	Rows    []Row         `json:"rows"`
}

// Row is a row as the grid shows it.
type Row struct {
	// ID finds the row again, also after a refresh.
	ID string `json:"id"`
	// Cells follow the page's columns. Several values are joined, and very long text is cut.
	Cells []string `json:"cells"`
}

// Record is one row in full.
type Record struct {
	ID     string  `json:"id"`
	Fields []Field `json:"fields"`
}

// Field is one cell of a record.
type Field struct {
	Column list.Column  `json:"column"`
	Values []list.Value `json:"values"`
}
