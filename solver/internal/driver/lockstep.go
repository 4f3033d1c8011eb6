package driver

func runInLockstep(r *run) { r.fail(Refuse("a run across processes is not built yet")) }
