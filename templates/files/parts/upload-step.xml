<jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin>
      <delegate>
        {{template "transfer.xml" .}}
      </delegate>
    </jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin>
