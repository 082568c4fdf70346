package console

import (
	"cmp"
	"time"

	"github.com/schollz/progressbar/v3"

	"shelftalker/app/stock"
)

// progressBar returns a bar on standard error, or nil if that is not a terminal. With a total of 0 it is a spinner.
func (t Terminal) progressBar(description string, total int, options ...progressbar.Option) *progressbar.ProgressBar {
	if _, isTerminal := terminalDescriptor(t.Err); !isTerminal {
		return nil
	}
	return progressbar.NewOptions(cmp.Or(total, -1), append(options, progressbar.OptionSetWriter(t.Err), progressbar.OptionSetDescription(description),
		progressbar.OptionThrottle(50*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))...)
}

// phaseBar shows one bar after another, for the phases of an import. A bar that cannot be drawn is no reason to stop.
type phaseBar struct {
	terminal Terminal
	phase    stock.Phase
	bar      *progressbar.ProgressBar
}

func (t Terminal) phaseBar() *phaseBar { return &phaseBar{terminal: t} }

func (p *phaseBar) show(phase stock.Phase, done, total int) {
	if phase != p.phase {
		p.clear()
		p.phase = phase
		p.bar = p.terminal.progressBar(string(phase), total)
	}
	if p.bar != nil {
		_ = p.bar.Set(done)
	}
}

func (p *phaseBar) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
	p.phase, p.bar = "", nil
}
