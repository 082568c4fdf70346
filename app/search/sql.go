package search

import (
	"context"
	"database/sql"
	"encoding/json"
)

// querier is a pool or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// selectAll returns a query's rows. fields gives the places to which one row is scanned.
func selectAll[T any](ctx context.Context, db querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	var row T
	for places := fields(&row); rows.Next(); all = append(all, row) {
		if err := rows.Scan(places...); err != nil {
			return nil, err
		}
	}
	return all, rows.Err()
}

// selectColumn is selectAll for a query of one column.
func selectColumn[T any](ctx context.Context, db querier, query string, args ...any) ([]T, error) {
	return selectAll(ctx, db, func(value *T) []any { return []any{value} }, query, args...)
}

// inList follows IN, and takes a list as one argument.
const inList = "(SELECT value FROM json_each(?))"

// list is the argument for inList.
func list[T ~int64 | ~string](values []T) string {
	text, _ := json.Marshal(append([]T{}, values...)) // numbers and strings always encode
	return string(text)
}

// writer is a transaction that prepares each statement once, and stops at its first error.
type writer struct {
	ctx        context.Context
	tx         *sql.Tx
	statements map[string]*sql.Stmt
	err        error
}

func (w *writer) exec(query string, args ...any) {
	if w.err == nil && w.statements[query] == nil {
		w.statements[query], w.err = w.tx.PrepareContext(w.ctx, query)
	}
	if w.err == nil {
		// With a context, the driver would start a goroutine for each statement. The transaction has one already.
		_, w.err = w.statements[query].Exec(args...)
	}
}
