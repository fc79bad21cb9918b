package drive

import (
	"slices"

	"github.com/womfs/womfs/drive/internal/timeline"
	"github.com/womfs/womfs/internal/setting"
)

const maxChannels, maxDies = 64, 256

// Preemption says how a host's read gets past a collection. No counter depends on it.
type Preemption string

const (
	// PreemptOff makes a read wait for a collection that has begun, on every die.
	PreemptOff Preemption = ""
	// PreemptReads lets a read pass all that waits for its die, and each die erase by itself.
	PreemptReads Preemption = "reads"
	// PreemptSuspend also lets a read interrupt a program or an erase.
	PreemptSuspend Preemption = "suspend"
)

// timingSettings bear on how long requests take. But for idle-gc, they change no counter.
var timingSettings = []entry{
	{
		Name: "channels", Subject: setting.Time, Traits: setting.Later | setting.Volatile,
		Usage: "buses between the controller and the dies",
		Bind: func(c *Config) value {
			return setting.ZeroIs("1", &c.Channels, setting.Whole(&c.Channels, 1, maxChannels))
		},
	},
	{
		Name: "dies", Subject: setting.Time, Traits: setting.Later | setting.Volatile,
		Usage: "dies on each channel; a block is a stripe over all dies",
		Bind:  func(c *Config) value { return setting.ZeroIs("1", &c.Dies, setting.Whole(&c.Dies, 1, maxDies)) },
	},
	{
		Name: "bus", Subject: setting.Time, Traits: setting.Later | setting.Volatile,
		Usage: "rate of a channel, such as 333MB/s",
		Bind: func(c *Config) value {
			return setting.ZeroIs("unlimited", &c.Bus, setting.Rate(&c.Bus))
		},
	},
	{
		Name: "queue-depth", Subject: setting.Time, Traits: setting.Later | setting.Volatile,
		Usage: "requests in flight; auto is 1, or all that have come under --arrivals trace and --pace real",
		Bind: func(c *Config) value {
			return setting.ZeroIs(auto, &c.QueueDepth, setting.Whole(&c.QueueDepth, 1, timeline.MaxDepth))
		},
	},
	{
		Name: "idle-gc", Subject: setting.Time, Traits: setting.Later | setting.Volatile,
		Usage: "collect while no request waits, under --arrivals trace or --pace real: on or off",
		Bind:  func(c *Config) value { return setting.OnOff(&c.IdleGC) },
	},
	{
		Name: "preempt", Subject: setting.Time, Traits: setting.Later | setting.Volatile,
		Usage: "reads during a collection: off waits for it, reads passes its waiting work, suspend also interrupts programs and erases",
		Bind: func(c *Config) value {
			return setting.ZeroIs("off", &c.Preempt, setting.Choice(&c.Preempt, "off", PreemptReads, PreemptSuspend))
		},
	},
}

// IsTiming reports whether the named setting is about a drive's dies and queue. Someone who
// gives one, even at its default, wants [Config.Timed].
func IsTiming(name string) bool {
	return slices.ContainsFunc(timingSettings, func(e entry) bool { return e.Name == name })
}

func (c Config) isTimed() bool {
	return c.Timed || c.Channels != 0 || c.Dies != 0 || c.Bus != 0 || c.QueueDepth != 0 || c.IdleGC
}

func (c Config) allDies() int { return max(c.Channels, 1) * max(c.Dies, 1) }
