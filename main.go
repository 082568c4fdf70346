// Shelftalker is an independent bookshop's website. The commands are in app/console: start at console.Run.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"shelftalker/app/console"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(console.Run(ctx, os.Args[1:], console.Terminal{In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Env: os.LookupEnv}))
}
