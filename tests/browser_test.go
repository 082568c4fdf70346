package tests

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"shelftalker/tests/rig"
)

// tab is a tab of a real Chromium.
type tab struct {
	t       *testing.T
	ctx     context.Context
	close   func()
	base    string
	console *rig.Log // errors only
}

// needChromium returns the browser's path, or skips the test.
func needChromium(t *testing.T) string {
	path, err := exec.LookPath("chromium-headless-shell") // Chromium without its window, which starts in half the time
	if err != nil {
		path, err = exec.LookPath("chromium")
	}
	if err != nil {
		rig.Skip(t, "the tests in a browser, because chromium is not on the PATH")
	}
	return path
}

// openBrowser has Back load a page anew, because chromedp finds no element in one that Chromium has kept in memory.
func openBrowser(t *testing.T, base string) *tab {
	return openBrowserWith(t, base, chromedp.Flag("disable-back-forward-cache", true))
}

func openBrowserWith(t *testing.T, base string, extra ...chromedp.ExecAllocatorOption) *tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(needChromium(t)), chromedp.DisableGPU, chromedp.StartTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	options = append(options, extra...)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, quit := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(quit)
	return (&tab{t: t, ctx: ctx, base: base}).newTab()
}

// newTab shares the browser's cookies and storage.
func (b *tab) newTab() *tab {
	ctx, closeTab := chromedp.NewContext(b.ctx)
	b.t.Cleanup(closeTab)
	opened := &tab{b.t, ctx, closeTab, b.base, &rig.Log{}}
	rig.Check(b.t, chromedp.Do(ctx))
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err == nil && strings.Contains(fmt.Sprint(message.Type), "error") || message.Exception != nil {
				fmt.Fprintln(opened.console, message.Text)
			}
		}
	}()
	_, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: `
		window.shifted = 0;
		new PerformanceObserver((list) => list.getEntries().forEach((shift) => (shifted += shift.value))).observe({type: "layout-shift", buffered: true});`})
	rig.Check(b.t, err)
	return opened.sized(1200, 900)
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) *tab {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, rig.Patience())
	defer cancel()
	rig.Check(b.t, chromedp.Do(ctx, steps...))
	return b
}

func (b *tab) sized(width, height int64) *tab { return b.do(chromedp.EmulateViewport(width, height)) }

func (b *tab) scheme(name string) *tab {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: name}, {Name: "prefers-reduced-motion", Value: "reduce"}},
	})
	rig.Check(b.t, err)
	return b
}

func (b *tab) visit(path string) *tab { b.t.Helper(); return b.do(chromedp.Navigate(b.base + path)) }

func (b *tab) click(selector string) *tab {
	b.t.Helper()
	b.eval(fmt.Sprintf(`document.querySelector(%q).scrollIntoView({block: "center"})`, selector))
	return b.do(chromedp.Click(chromedp.CSS(selector)))
}

// keys types into whatever has the focus; \r is Enter.
// As with a real keyboard, a cancelled keydown types nothing. chromedp.KeyEvent would send the character all the same.
func (b *tab) keys(text string) *tab {
	b.t.Helper()
	return b.do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		for _, key := range text {
			events := kb.Encode(key)
			if events[1].Type == kb.KeyChar {
				events[0].Text = events[1].Text
				events = slices.Delete(events, 1, 2)
			}
			for _, event := range events {
				if _, err := cdp.Call(ctx, target, input.DispatchKeyEvent, *event); err != nil {
					return err
				}
			}
		}
		return nil
	}))
}

func (b *tab) typeIn(selector, text string) *tab {
	b.t.Helper()
	return b.do(chromedp.Focus(chromedp.CSS(selector))).keys(text)
}

// tabTo presses Tab until a selector has the focus.
func (b *tab) tabTo(selector string) *tab {
	b.t.Helper()
	for range 80 {
		if b.keys("\t").eval(fmt.Sprintf("document.activeElement.matches(%q)", selector)) == "true" {
			return b
		}
	}
	b.t.Fatalf("the keyboard does not reach %s", selector)
	return b
}

func (b *tab) try(expression string) (string, error) {
	return chromedp.Run(b.ctx, chromedp.Evaluate[string]("(async () => String(await ("+expression+")))()", chromedp.EvalAwaitPromise))
}

func (b *tab) eval(expression string) string {
	b.t.Helper()
	result, err := b.try(expression)
	rig.Check(b.t, err)
	return result
}

func wordsOf(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.value ?? e.innerText).join("|")`, selector)
}

func (b *tab) words(selector string) string { b.t.Helper(); return b.eval(wordsOf(selector)) }

// sees waits until a loaded page has a text, across any navigation.
func (b *tab) sees(selector, text string) *tab {
	b.t.Helper()
	awaitText(b.t, b.try, selector, text)
	return b
}

func awaitText(t *testing.T, try func(expression string) (string, error), selector, text string) {
	t.Helper()
	last := ""
	defer func() {
		if !strings.Contains(last, text) {
			t.Logf("it shows %q", last)
		}
	}()
	rig.Eventually(t, selector+" shows "+text, func() bool {
		last, _ = try(`document.readyState === "complete" && ` + wordsOf(selector))
		return strings.Contains(last, text)
	})
}

func (b *tab) signIn(email string) *tab {
	b.t.Helper()
	return b.sees("h1", "Sign in").typeIn("#email", email).typeIn("#password", password+"\r")
}
