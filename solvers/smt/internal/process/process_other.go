//go:build !unix

package process

import "syscall"

func attributes() *syscall.SysProcAttr { return nil }

func residentMiB(int) int { return 0 }

func killChildren(int) {}
