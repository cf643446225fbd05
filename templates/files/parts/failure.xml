<name>FAILURE</name><ordinal>2</ordinal><color>RED</color><completeBuild>true</completeBuild>
