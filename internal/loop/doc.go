// Package loop shows a file as a block device. It works on Linux only.
package loop
