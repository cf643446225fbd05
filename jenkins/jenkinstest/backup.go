package jenkinstest

// Backup is a copy of a controller's jobs and views.
type Backup struct {
	jobs  map[string]*Job
	views map[string]*view
}

// Backup copies the jobs, with their builds, and the views.
func (s *Server) Backup() Backup {
	s.mu.Lock()
	defer s.mu.Unlock()
	return Backup{jobs: copyAll(s.jobs), views: copyAll(s.views)}
}

// Restore replaces the jobs and views with those of a backup, which may be another controller's.
func (s *Server) Restore(b Backup) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.jobs = copyAll(b.jobs)
	s.views = copyAll(b.views)
}

// Views returns the config.xml of each view, by name.
func (s *Server) Views() map[string]string {
	s.mu.Lock()
	defer s.mu.Unlock()

	configs := make(map[string]string, len(s.views))
	for name, v := range s.views {
		configs[name] = v.config
	}
	return configs
}

func copyAll[T any](items map[string]*T) map[string]*T {
	copies := make(map[string]*T, len(items))
	for key, item := range items {
		copies[key] = new(*item)
	}
	return copies
}
