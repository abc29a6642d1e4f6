<?xml version="1.0" encoding="UTF-8"?>
<personName xmlns="urn:oasis:names:tc:emergency:edxl:ciq:1.0:xnl"/>

