<jenkins.plugins.publish__over__ssh.BapSshPublisherPlugin>
        {{template "transfer.xml" .}}
    </jenkins.plugins.publish__over__ssh.BapSshPublisherPlugin>
