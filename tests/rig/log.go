package rig

import (
	"strings"
	"sync"
)

// Log collects what a server writes, and may be read meanwhile.
type Log struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// Has reports whether text has been logged.
func (l *Log) Has(text string) bool { return strings.Contains(l.String(), text) }
