package db

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
)

// This file lets a reader, such as the search index, follow the change log at its own pace and across restarts.

// LogPosition is a place in the change log. The checksum tells this log from that of another database.
type LogPosition struct {
	Seq      int64
	Checksum uint32
}

func (c change) position() LogPosition {
	return LogPosition{c.Seq, crc32.ChecksumIEEE(fmt.Append(nil, c.Topics))}
}

// ErrLogLost means that the change log no longer has a position, so that its reader must read everything again.
var ErrLogLost = errors.New("the change log does not reach back that far")

// LogEnd returns the position of the latest change.
func (d *DB) LogEnd(ctx context.Context) (LogPosition, error) {
	var last change
	if ok, err := Found(d.Read(ctx).Order("seq DESC").Take(&last).Error); !ok {
		return LogPosition{}, err
	}
	return last.position(), nil
}

// ReadLog returns the topics of up to limit changes after from, and the position of the last of them.
func (d *DB) ReadLog(ctx context.Context, from LogPosition, limit int) (topics []Topic, to LogPosition, err error) {
	var changes []change
	if err := d.Read(ctx).Where("seq >= ?", from.Seq).Order("seq").Limit(limit + 1).Find(&changes).Error; err != nil {
		return nil, from, err
	}
	if !continues(changes, from.Seq) || from.Seq != 0 && changes[0].position() != from {
		return nil, from, ErrLogLost
	}
	to = from
	for _, c := range changes {
		if c.Seq > from.Seq {
			topics = append(topics, c.Topics...)
			to = c.position()
		}
	}
	return topics, to, nil
}

// TopicsSince returns the topics of the changes after the one numbered seq, and the number of the last.
func (tx *Tx) TopicsSince(seq int64) (topics []Topic, last int64, err error) {
	var changes []change
	err = tx.Order("seq").Find(&changes, "seq > ?", seq).Error
	last = seq
	for _, c := range changes {
		topics = append(topics, c.Topics...)
		last = c.Seq
	}
	return topics, last, err
}
