// Package mountpoint checks the directory that a drive is to be mounted on, and
// detaches what is mounted there. Both need Linux.
package mountpoint
