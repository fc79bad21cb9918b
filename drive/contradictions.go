package drive

import (
	"fmt"
	"strings"

	"github.com/womfs/womfs/internal/setting"
)

// Admits reports how c contradicts the drive, if it does. Another way to say the
// same, such as a number in place of auto, is no contradiction.
func (d *Drive) Admits(c Config) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.plan.admits(c)
}

// changed returns the plan with the volatile settings that change asks for.
func (p plan) changed(change func(Config) (Config, error)) (plan, error) {
	asked, err := change(p.config)
	if err != nil {
		return p, err
	}
	if err := table.Copy(&p.config, &asked, setting.Volatile); err != nil {
		return p, err
	}
	p.config.Timed = asked.Timed
	if err := p.admits(asked); err != nil {
		return p, err
	}
	if p, err = newPlanWith(p.config, p.Fits); err != nil {
		return p, err
	}
	return p, p.checkImage()
}

func (p *plan) admits(c Config) error {
	asked, err := newPlanWith(c, p.Fits)
	meant, actual := asked.resolved(), p.resolved()
	var differences []string
	for _, e := range table.Entries {
		typed, has := c.Get(e.Name), actual.Get(e.Name)
		// A config that makes no drive has no meaning but its text.
		if typed != p.config.Get(e.Name) && (err != nil || meant.Get(e.Name) != has) {
			differences = append(differences, fmt.Sprintf("--%s %s, not %s", e.Name, has, typed))
		}
	}
	if own, ok := p.codec.Definition(); ok {
		for _, given := range c.Definitions {
			if strings.EqualFold(given.Name, own.Name) && given.SHA256() != own.SHA256() {
				differences = append(differences, "another definition of "+own.Name)
			}
		}
	}
	if len(differences) > 0 {
		return fmt.Errorf("the drive was made with %s; leave that out, or make a new image",
			strings.Join(differences, ", and "))
	}
	return err
}

// resolved returns the settings with every auto filled in.
func (p *plan) resolved() Config {
	c := p.config
	c.Size, c.Chip, c.Endurance = int64(p.Pages)*int64(c.PageSize), p.ChipBytes, p.costs.Endurance
	c.ReadTime, c.ProgramTime, c.EraseTime = p.costs.Read, p.costs.Program, p.costs.Erase
	return c
}
