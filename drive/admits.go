package drive

import (
	"fmt"
	"strings"
)

// Admits reports how c contradicts the drive, if it does. Another way to say the
// same, such as a number in place of auto, is no contradiction.
func (d *Drive) Admits(c Config) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	asked, err := newPlan(c)
	typed, meant := c.texts(), asked.resolved().texts()
	stored, actual := d.plan.config.texts(), d.plan.resolved().texts()
	var differences []string
	for _, s := range Settings() {
		if typed[s.Name] != stored[s.Name] && (err != nil || meant[s.Name] != actual[s.Name]) {
			differences = append(differences, fmt.Sprintf("--%s %s, not %s", s.Name, actual[s.Name], typed[s.Name]))
		}
	}
	if own, ok := d.plan.codec.Definition(); ok {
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
