export PYTHONPATH="$WORKSPACE/reprepro-updater/src${PYTHONPATH:+:$PYTHONPATH}"
scripts="$WORKSPACE/reprepro-updater/scripts"
