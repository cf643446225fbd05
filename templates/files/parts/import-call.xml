{{/* Waits for the import, whose failure fails this build. The condition is explained in call.xml. */ -}}
    <hudson.plugins.parameterizedtrigger.TriggerBuilder>
      <configs>
        <hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
          <configs>
            <hudson.plugins.parameterizedtrigger.PredefinedBuildParameters>
              <properties>subfolder={{.Target.Code}}/${JOB_NAME}__${BUILD_NUMBER}
debian_package_name={{.OSPackage}}</properties>
            </hudson.plugins.parameterizedtrigger.PredefinedBuildParameters>
          </configs>
          <projects>{{.Calls}}</projects>
          <condition>UNSTABLE_OR_BETTER</condition>
          <block>
            <buildStepFailureThreshold>{{template "failure.xml"}}</buildStepFailureThreshold>
            <unstableThreshold>{{template "unstable.xml"}}</unstableThreshold>
            <failureThreshold>{{template "failure.xml"}}</failureThreshold>
          </block>
        </hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
      </configs>
    </hudson.plugins.parameterizedtrigger.TriggerBuilder>
