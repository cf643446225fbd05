package hudson

class FilePath {
  long usableDiskSpace
  String remote = ''
  // written maps the path of each file below the first FilePath to its text.
  Map<String, String> written = [:]

  FilePath child(String path) { new FilePath(remote: remote + path, written: written) }

  void write(String text, String encoding) { written[remote] = text }
}
