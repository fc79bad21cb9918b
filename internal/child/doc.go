// Package child runs a command and answers for all the processes that it starts.
// It adopts orphans and reaps every child, so the process that uses it must do
// nothing else meanwhile. It works on Linux only.
package child
