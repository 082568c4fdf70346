// Package console implements the command line. Start at the commands struct, from which the kong library builds the parser
// and the help. Each command is a struct of flags with a Run method, in a file named after it.
package console

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/alecthomas/kong"
	"golang.org/x/term"
)

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Demo    demo       `cmd:"" help:"Serve a demo shop with a simulated, slow supplier. It needs no set-up and no network."`
	Init    initialise `cmd:"" help:"Write the default settings files, with comments. Existing files are kept."`
	Serve   serve      `cmd:"" help:"Migrate the database, then serve the shop."`
	Setup   setup      `cmd:"" help:"Print the address at which a shop without an account is set up."`
	Migrate migrate    `cmd:"" help:"Bring the database's schema up to date."`
	Post    struct {
		Create postCreate `cmd:"" help:"Make a post from a list of books."`
	} `cmd:"" help:"Posts."`
	Books struct {
		Check   booksCheck   `cmd:"" help:"Print the ISBNs in a list of books."`
		Refresh booksRefresh `cmd:"" help:"Fetch books from the supplier now, however recently they were checked."`
		Sync    booksSync    `cmd:"" help:"Read the source's whole list of books. With whole_stock, that puts them all on the site."`
	} `cmd:"" help:"Books."`
	Stock struct {
		Import stockImport `cmd:"" help:"Make a till's file the shop's stock."`
		Undo   stockUndo   `cmd:"" help:"Take back the last import."`
		Clear  stockClear  `cmd:"" help:"Remove the whole stock, and stop using a till's file."`
		Export stockExport `cmd:"" help:"Write the whole stock as CSV."`
	} `cmd:"" help:"The whole stock."`
	User struct {
		Add      userAdd      `cmd:"" help:"Make an account for the admin pages."`
		Password userPassword `cmd:"" help:"Give an account a new password."`
	} `cmd:"" help:"Staff accounts."`
	Config struct {
		Check configCheck `cmd:"" help:"Check the settings and say what they do."`
	} `cmd:"" help:"Settings."`
	Supplier struct {
		Check supplierCheck `cmd:"" help:"Show what each source says about a book."`
	} `cmd:"" help:"The supplier."`
	Cache struct {
		Simulate cacheSimulate `cmd:"" help:"Simulate traffic, to compare the policy in cache.yaml with the others."`
	} `cmd:"" help:"The cache of prices and stock."`
	Backup  backupCommand  `cmd:"" help:"Save the whole database to one file. The shop may be running."`
	Restore restoreCommand `cmd:"" help:"Load a backup into the database."`
}

// Terminal holds a command's standard streams, its environment and its clock, so that tests can replace them.
type Terminal struct {
	In       io.Reader
	Out, Err io.Writer
	Env      func(string) (string, bool)
	Now      func() time.Time // nil is the system's clock
}

// Run carries out a command line and returns the exit status.
func Run(ctx context.Context, args []string, t Terminal) int {
	if t.Now == nil {
		t.Now = time.Now
	}
	answered := false // by --help or --version
	parser := kong.Must(&commands{},
		kong.Name("shelftalker"), kong.Description("An independent bookshop's website."), kong.Vars{"version": version()},
		kong.Writers(t.Out, t.Err), kong.Exit(func(int) { answered = true }), kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(t))
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	switch {
	case answered:
		return 0
	case err != nil:
		t.warn("shelftalker: %v; see shelftalker --help", err)
		return 2
	}
	if err := command.Run(); err != nil {
		t.warn("shelftalker: %v", err)
		return 1
	}
	return 0
}

// packageVersion is set by scripts/package, through the linker.
var packageVersion string

// version is that of the package or else the tag or commit that Go stamps into a build.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "shelftalker (unknown version)"
	}
	return fmt.Sprintf("shelftalker %s, built with %s", cmp.Or(packageVersion, info.Main.Version), info.GoVersion)
}

func (t Terminal) printLine(format string, args ...any) { fmt.Fprintf(t.Out, format+"\n", args...) }
func (t Terminal) warn(format string, args ...any)      { fmt.Fprintf(t.Err, format+"\n", args...) }

// terminalDescriptor returns a stream's file descriptor, and whether the stream is a terminal.
func terminalDescriptor(stream any) (descriptor int, ok bool) {
	file, ok := stream.(*os.File)
	if !ok {
		return 0, false
	}
	return int(file.Fd()), term.IsTerminal(int(file.Fd()))
}
