package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/term"

	"shelftalker/app/auth"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/bootstrap"
)

type userAdd struct {
	Email string     `arg:"" help:"The e-mail address to sign in with."`
	Role  *enumValue `enum:"admin,editor" help:"admin or editor. By default the first account is an admin, and the others are editors."`
	Name  string     `help:"The name that new posts are signed with."`
}

// enumValue is the value of a flag with an enum tag, in any letter case.
type enumValue string

// UnmarshalText implements encoding.TextUnmarshaler.
func (c *enumValue) UnmarshalText(text []byte) error {
	*c = enumValue(strings.ToLower(string(text)))
	return nil
}

func (c userAdd) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		others, err := app.Store.Users(ctx)
		if err != nil {
			return err
		}
		user := models.User{Email: auth.Email(c.Email), Name: web.Line(c.Name), Role: models.Editor}
		if c.Role != nil {
			user.Role = models.Role(*c.Role)
		} else if len(others) == 0 {
			user.Role = models.Admin
		}
		if err := auth.ValidateUser(user).Err(); err != nil {
			return err
		}
		password, err := t.readPassword()
		if err != nil {
			return err
		}
		problems, err := app.Accounts.Create(ctx, user, password)
		err = errors.Join(err, problems.Err())
		if err == nil {
			t.printLine("%s can sign in at /admin, as an %s.", user.Email, user.Role)
		}
		return err
	})
}

type userPassword struct {
	Email string `arg:"" help:"The account's e-mail address."`
}

func (c userPassword) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		user, err := app.Store.UserByEmail(ctx, auth.Email(c.Email))
		if errors.Is(err, models.ErrNotFound) {
			return fmt.Errorf("there is no account for %s", c.Email)
		} else if err != nil {
			return err
		}
		password, err := t.readPassword()
		if err != nil {
			return err
		}
		err = app.Accounts.SetPassword(ctx, user, password)
		if err == nil {
			t.printLine("%s has a new password, and is signed out everywhere.", user.Email)
		}
		return err
	})
}

// readPassword asks twice on a terminal, without showing what is typed. Otherwise it reads the first line of standard input.
func (t Terminal) readPassword() (string, error) {
	descriptor, ok := terminalDescriptor(t.In)
	if !ok {
		line, err := bufio.NewReader(io.LimitReader(t.In, 4096)).ReadString('\n')
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\ufeff"), err
	}
	var typed [2]string
	for i, prompt := range []string{"Password: ", "And again: "} {
		fmt.Fprint(t.Err, prompt)
		line, err := term.ReadPassword(descriptor)
		t.warn("")
		if err != nil {
			return "", err
		}
		typed[i] = string(line)
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ")
	}
	return typed[0], nil
}
