package bench

import "github.com/womfs/womfs/drive"

var newAged func(drive.Config, *drive.Drive) (*drive.Drive, error)
