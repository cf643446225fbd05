package config

// ReadFrom returns the URLs from which the farm's index and the rosdistro index
// were read, wherever agents are told to find them.
func (s *Settings) ReadFrom() (index, rosdistroIndex string) {
	return s.location, s.rosdistroLocation
}
