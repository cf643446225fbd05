<htmlpublisher.HtmlPublisher>
      <reportTargets>
        <htmlpublisher.HtmlPublisherTarget>
          <reportName>API_ABI report</reportName>
          <reportDir>ws/</reportDir>
          <reportFiles>compat_report.html</reportFiles>
          <includes>compat_report.html</includes>
          <keepAll>true</keepAll>
          <allowMissing>true</allowMissing>
          <alwaysLinkToLastBuild>true</alwaysLinkToLastBuild>
        </htmlpublisher.HtmlPublisherTarget>
      </reportTargets>
    </htmlpublisher.HtmlPublisher>
    <hudson.plugins.logparser.LogParserPublisher>
      <unstableOnWarning>true</unstableOnWarning>
      <useProjectRule>true</useProjectRule>
      <projectRulePath>ros_buildfarm/ros_buildfarm/templates/snippet/publisher_parser_rules/generic_unstable.parser</projectRulePath>
    </hudson.plugins.logparser.LogParserPublisher>
