<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shepherd-project">
    <comment>Shepherd project</comment>
    <sub-class-of type="application/json"/>
    <glob pattern="*.shepherd"/>
  </mime-type>
</mime-info>
