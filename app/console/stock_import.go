package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"shelftalker/app/models"
	"shelftalker/app/stock"
	"shelftalker/bootstrap"
	"shelftalker/internal/listings"
)

type stockImport struct {
	File     string   `arg:"" help:"The till's file: CSV, TSV, xlsx or a French stock extract; - for standard input."`
	DryRun   bool     `help:"Say what would change, and change nothing."`
	Partial  bool     `help:"Leave the books that the file does not list as they are. Otherwise they are sold out."`
	Force    bool     `help:"Import a file that is cut short or spoilt, would sell out much of the stock, or would change many prices tenfold."`
	Location string   `placeholder:"NAME" help:"Count only this location. Otherwise all add up."`
	Column   []string `placeholder:"FIELD=HEADER" sep:"none" help:"Choose the column of isbn, price, quantity, title, authors, publisher, year, section, location, for_sale, sku, condition, format, description or release_date: by its header, as #3, or as none. Several columns of quantity add up. It is remembered for files with the same headers, until FIELD=auto."`

	WithoutISBN []string `name:"without-isbn" placeholder:"SECTION" sep:"none" help:"Also list the rows of this section that have no ISBN. It may be repeated, or be all or none. It is remembered for files with the same headers."`
}

// sections returns nil if the flag was not given.
func (c stockImport) sections() *listings.Sections {
	if len(c.WithoutISBN) == 0 {
		return nil
	}
	var chosen listings.Sections
	for _, name := range c.WithoutISBN {
		switch name {
		case "all":
			chosen.All = true
		case "none":
		default:
			chosen.Names = append(chosen.Names, name)
		}
	}
	return &chosen
}

func (c stockImport) Run(ctx context.Context, t Terminal) error {
	request := stock.Request{
		Via: models.ViaCommand, FileName: strings.TrimPrefix(filepath.Base(c.File), "-"), Partial: c.Partial, Force: c.Force,
		Choice: models.ColumnChoice{Columns: map[string]string{}, Location: c.Location, WithoutISBN: c.sections()},
	}
	for _, choice := range c.Column {
		field, header, ok := strings.Cut(choice, "=")
		if !ok {
			return fmt.Errorf("--column %s names no header; write it like --column price=\"Retail price\"", choice)
		}
		field = strings.ToLower(strings.TrimSpace(field))
		if field == "author" {
			field = string(stock.FieldAuthors)
		}
		header = cmp.Or(strings.TrimSpace(header), stock.NoColumn)
		if earlier := request.Choice.Columns[field]; earlier != "" && field == string(stock.FieldQuantity) {
			header = earlier + " + " + header
		}
		request.Choice.Columns[field] = header
	}
	return t.withApp(ctx, func(app *bootstrap.App) error {
		file, err := c.receive(t, app.Stock)
		if err != nil {
			return err
		}
		defer file.Close()
		run := app.Stock.Import
		if c.DryRun {
			run = app.Stock.Preview
		}
		bar := t.phaseBar()
		request.Progress = bar.show
		plan, err := run(ctx, file, request)
		bar.clear()
		if err != nil {
			return err
		}
		if plan.Refusal != nil && plan.Forceable && c.DryRun {
			fmt.Fprint(t.Out, plan.Summary(true))
		}
		if plan.Refusal != nil {
			return errors.New(plan.Explain("add --force", "add --column FIELD=HEADER, or FIELD=none"))
		}
		fmt.Fprint(t.Out, plan.Summary(c.DryRun))
		return nil
	})
}

func (c stockImport) receive(t Terminal, importer *stock.Importer) (*stock.File, error) {
	if c.File == "-" {
		return importer.Receive(t.In)
	}
	return importer.Open(c.File)
}
