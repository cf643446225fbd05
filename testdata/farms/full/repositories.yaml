urls: [http://repo.example.org/ubuntu/building]
keys:
- |
  -----BEGIN KEY-----
  it's $HOME `id` "quoted" \n & <more>
  -----END KEY-----
