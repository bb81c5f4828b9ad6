-- A store of format 1, as the first release wrote it. Every later one must read it, so it never changes.
-- Its webhook is /webhooks/ship/0a66cc8372ac1292a783197a1e6d4b514adf3222148011e7e2d3ade8a8bfadb2,
-- with the key tc_sk_nzMBcpPVW7LlWKfbyqLpGm1b5cOLVDA9m3NgKmeJLjk. Both are made up, as is all else here.
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE runs (
     id TEXT PRIMARY KEY, workflow TEXT NOT NULL, parent TEXT, origin TEXT NOT NULL, started_at INTEGER NOT NULL,
     bundle TEXT NOT NULL, status TEXT NOT NULL, owner TEXT, ended_at INTEGER, outcome TEXT, input TEXT NOT NULL
   ) STRICT;
INSERT INTO runs VALUES('01a297ef-19e3-7000-a679-6960c703de38','tidy',NULL,'run',1797845359076,'eYzm1s5yblP7ssCVTF3etR','failed',NULL,1797845359290,'{"result":null,"errors":[{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":2}]}','{}');
INSERT INTO runs VALUES('01a297ef-209b-7000-a64e-24ac5d225403','ship',NULL,'run',1797845360796,'TmV51RTnZpUS6scc7kJ_z7','running','18240-af78bb26dc66',NULL,NULL,'{"payload":{"$":"dict","v":[["token",{"$":"secret text","v":["",["default","depot","TOKEN"],""]}],["big",{"$":"int","v":"12345678901234567890"}],["by",{"$":"dict","v":[["2","b"],["1","a"]]}],["$",{"$":"float","v":"1"}]]}}');
INSERT INTO runs VALUES('01a297ef-2170-7000-a483-47e80b808504','weigh','01a297ef-209b-7000-a64e-24ac5d225403','run',1797845361009,'uH-UhdTEuPZ7GpcgatZdjT','succeeded',NULL,1797845361011,'{"result":[{"$":"float","v":"2"},"2026-03-02T14:05:09+01:00"],"errors":[]}','{"payload":{"grams":{"$":"float","v":"2"}},"facts":{"trigger":"manual"},"caller":{"kind":"waited","runId":"01a297ef-209b-7000-a64e-24ac5d225403","address":"weigh","depth":1}}');
INSERT INTO runs VALUES('01a297ef-3616-7000-bde3-c65182c94d0f','pay',NULL,'run',1797845366295,'evOil8QSrUMcfEB6HhWqEm','running','18347-a058c97c6387',NULL,NULL,'{}');
INSERT INTO runs VALUES('01a297ef-4192-7000-9b5b-946a4856bbdf','news',NULL,'serve',1797845369234,'Fl-l81_qdtix85qr1wnOS-','succeeded',NULL,1797845369238,'{"result":{"note":{"result":true}},"errors":[]}','{"payload":{"n":1},"facts":{"trigger":"event"}}');
INSERT INTO runs VALUES('01a297ef-4247-7000-9b63-0597a41f8aee','till',NULL,'serve',1797845369415,'IH9TqraHKDykqi7w19y4NN','succeeded',NULL,1797845369416,'{"result":{"note":{"result":true}},"errors":[]}','{"payload":{"chain":"lab","chain_id":31337,"address":"0x5FbDB2315678afecb367f032d93F642f64180aa3","event":"Paid","args":{"payer":"0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266","amount":5,"memo":"a"},"block_number":3,"block_hash":"0x3e91259527fdbdfba8b741493b4a82a73269613a9b81d49c354725bc71acf99a","tx_hash":"0x0e4d2f7755dc246f2eb43ebf315d9314f3de5c971803fcf6298eb62d410a2c54","log_index":0},"facts":{"trigger":"event"}}');
CREATE TABLE journal (position INTEGER PRIMARY KEY, run TEXT NOT NULL, text TEXT NOT NULL) STRICT;
INSERT INTO journal VALUES(1,'01a297ef-19e3-7000-a679-6960c703de38','[{"type":"step-started","address":"when@3","step":{"kind":"branch","ref":"when@3","span":["tidy.kdl",48,52]},"time":1797845359076,"action":{"name":"when env","kind":"effect","effect":"environment"},"args":{"env":"HOME"}}]');
INSERT INTO journal VALUES(2,'01a297ef-19e3-7000-a679-6960c703de38','[{"type":"result","address":"when@3","turn":0,"value":true},{"type":"branch-decided","address":"when@3","step":{"kind":"branch","ref":"when@3","span":["tidy.kdl",48,52]},"time":1797845359130,"args":{"env":"HOME"},"taken":true,"negated":false,"hasElse":false},{"type":"step-started","address":"when@3/said","step":{"kind":"call","ref":"said","span":["tidy.kdl",64,69]},"time":1797845359130,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"echo final"}}]');
INSERT INTO journal VALUES(3,'01a297ef-19e3-7000-a679-6960c703de38','[{"type":"result","address":"when@3/said","turn":0,"value":"final"},{"type":"step-decided","address":"when@3/said","step":{"kind":"call","ref":"said","span":["tidy.kdl",64,69]},"time":1797845359212,"outcome":{"status":"succeeded","result":"final"},"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"calls":[{"command":"echo final"}],"reasons":[],"milliseconds":82.398},{"type":"step-started","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845359218,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"test -e ready"}}]');
INSERT INTO journal VALUES(4,'01a297ef-19e3-7000-a679-6960c703de38','[{"type":"failure","address":"shell@4","turn":0,"failure":{"message":"the command exited with status 1"}},{"type":"step-retrying","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845359251,"error":{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":1},"pause":1},{"type":"wait","address":"shell@4:retry1","turn":0,"until":1797845359252}]');
INSERT INTO journal VALUES(5,'01a297ef-19e3-7000-a679-6960c703de38','[{"type":"step-started","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845359252,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"test -e ready"}}]');
INSERT INTO journal VALUES(6,'01a297ef-19e3-7000-a679-6960c703de38','[{"type":"failure","address":"shell@4","turn":1,"failure":{"message":"the command exited with status 1"}},{"type":"step-decided","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845359288,"outcome":{"status":"failed","error":{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":2}},"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"calls":[{"command":"test -e ready"}],"reasons":[],"milliseconds":70.254}]');
INSERT INTO journal VALUES(7,'01a297ef-209b-7000-a64e-24ac5d225403','[{"type":"deadline","until":1797845960796},{"type":"reading","address":"id","turn":0,"value":"1b6819a0-1d7a-4c08-ab2a-fedcfad17cd3"},{"type":"step-decided","address":"id","step":{"kind":"call","ref":"id","span":["ship.yaml",141,143]},"time":1797845360798,"outcome":{"status":"succeeded","result":"1b6819a0-1d7a-4c08-ab2a-fedcfad17cd3"},"action":{"name":"core.transform.reshape","kind":"pure","takesUnknowns":true},"calls":[],"reasons":[],"milliseconds":0.918},{"type":"wait","address":"fresh:delay","turn":0,"until":1797845360808}]');
INSERT INTO journal VALUES(8,'01a297ef-209b-7000-a64e-24ac5d225403','[{"type":"step-started","address":"fresh","step":{"kind":"call","ref":"fresh","span":["ship.yaml",223,228]},"time":1797845360851,"action":{"name":"core.transform.deduplicate","kind":"composite"},"args":{"items":[{"n":1}],"keys":["n"],"expire_seconds":2592000}}]');
INSERT INTO journal VALUES(9,'01a297ef-2170-7000-a483-47e80b808504','[{"type":"step-decided","address":"when","step":{"kind":"call","ref":"when","span":["weigh.yaml",19,23]},"time":1797845361011,"outcome":{"status":"succeeded","result":"2026-03-02T14:05:09+01:00"},"action":{"name":"core.transform.reshape","kind":"pure","takesUnknowns":true},"calls":[],"reasons":[],"milliseconds":1.324}]');
INSERT INTO journal VALUES(10,'01a297ef-209b-7000-a64e-24ac5d225403','[{"type":"result","address":"fresh","turn":0,"value":[{"n":1}]},{"type":"step-decided","address":"fresh","step":{"kind":"call","ref":"fresh","span":["ship.yaml",223,228]},"time":1797845361007,"outcome":{"status":"succeeded","result":[{"n":1}]},"action":{"name":"core.transform.deduplicate","kind":"composite"},"calls":[{"items":[{"n":1}],"keys":["n"],"expire_seconds":2592000}],"reasons":["starts after 10 ms"],"milliseconds":209.222},{"type":"step-started","address":"weigh","step":{"kind":"call","ref":"weigh","span":["ship.yaml",374,379]},"time":1797845361007,"action":{"name":"core.workflow.execute","kind":"control","headline":["workflow_alias","workflow_id"]},"args":{"workflow_alias":"weigh","wait_strategy":"wait","trigger_inputs":{"grams":{"$":"float","v":"2"}}}},{"type":"reading","address":"weigh:run","turn":0,"value":"01a297ef-2170-7000-a483-47e80b808504"},{"type":"child-started","address":"weigh","id":"01a297ef-2170-7000-a483-47e80b808504","kind":"waited"},{"type":"child-ended","id":"01a297ef-2170-7000-a483-47e80b808504","status":"succeeded","outcome":"{\"result\":[{\"$\":\"float\",\"v\":\"2\"},\"2026-03-02T14:05:09+01:00\"],\"errors\":[]}"},{"type":"step-decided","address":"weigh","step":{"kind":"call","ref":"weigh","span":["ship.yaml",374,379]},"time":1797845361012,"outcome":{"status":"succeeded","result":[{"$":"float","v":"2"},"2026-03-02T14:05:09+01:00"]},"action":{"name":"core.workflow.execute","kind":"control","headline":["workflow_alias","workflow_id"]},"calls":[{"workflow_alias":"weigh","wait_strategy":"wait","trigger_inputs":{"grams":{"$":"float","v":"2"}}}],"reasons":[],"milliseconds":4.377},{"type":"reading","address":"sign:interaction-id","turn":0,"value":"771492c1-025a-4657-868c-10353e168c69"},{"type":"step-started","address":"sign:interaction","step":{"kind":"call","ref":"sign","span":["ship.yaml",525,529]},"time":1797845361012,"action":{"name":"interaction","kind":"effect","headline":["type","message"],"effect":"interaction"},"args":{"id":"771492c1-025a-4657-868c-10353e168c69","ref":"sign","type":"approval","message":"Ship it?"}}]');
INSERT INTO journal VALUES(11,'01a297ef-3616-7000-bde3-c65182c94d0f','[{"type":"reading","address":"first:key","turn":0,"value":"[[\"pay\",\"first\"],\"rent-march\"]"}]');
INSERT INTO journal VALUES(12,'01a297ef-3616-7000-bde3-c65182c94d0f','[{"type":"step-started","address":"first","step":{"kind":"call","ref":"first","span":["flows/pay.yaml",178,185]},"time":1797845366353,"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"args":{"to":"0xA60090f54223eb682bbf2b7e2468983498B150b6","value":1,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","chain":"lab","token":"ETH","base_units":{"$":"int","v":"1000000000000000000"}}}]');
INSERT INTO journal VALUES(13,'01a297ef-3616-7000-bde3-c65182c94d0f','[{"type":"result","address":"first","turn":0,"value":{"tx_hash":"0x328b9b55d65606eede9aaf3d0062a815707d0c42591c2622cc3ad346effb11a2","chain":"lab","chain_id":31337,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0xA60090f54223eb682bbf2b7e2468983498B150b6","token":"ETH","value":1}}]');
INSERT INTO journal VALUES(14,'01a297ef-3616-7000-bde3-c65182c94d0f','[{"type":"step-decided","address":"first","step":{"kind":"call","ref":"first","span":["flows/pay.yaml",178,185]},"time":1797845367173,"outcome":{"status":"succeeded","result":{"tx_hash":"0x328b9b55d65606eede9aaf3d0062a815707d0c42591c2622cc3ad346effb11a2","chain":"lab","chain_id":31337,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0xA60090f54223eb682bbf2b7e2468983498B150b6","token":"ETH","value":1}},"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"calls":[{"to":"0xA60090f54223eb682bbf2b7e2468983498B150b6","value":1,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","chain":"lab","token":"ETH","base_units":{"$":"int","v":"1000000000000000000"}}],"reasons":["transfer 0x328b9b55d65606eede9aaf3d0062a815707d0c42591c2622cc3ad346effb11a2"],"milliseconds":877.168},{"type":"step-started","address":"second","step":{"kind":"call","ref":"second","span":["flows/pay.yaml",348,356]},"time":1797845367177,"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"args":{"to":"0x59c6633aF30ad1b7205d71D266E1b78DCEcd60a7","value":2,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","chain":"lab","token":"ETH","base_units":{"$":"int","v":"2000000000000000000"}}}]');
INSERT INTO journal VALUES(15,'01a297ef-4192-7000-9b5b-946a4856bbdf','[{"type":"reading","address":"note:guard","turn":0,"value":true},{"type":"step-decided","address":"note","step":{"kind":"call","ref":"note","span":["flows/news.yaml",74,78]},"time":1797845369238,"outcome":{"status":"succeeded","result":{"result":true}},"action":{"name":"condition","kind":"pure","takesUnknowns":true},"calls":[],"reasons":["its guard is true: true"],"milliseconds":0.718}]');
INSERT INTO journal VALUES(16,'01a297ef-4247-7000-9b63-0597a41f8aee','[{"type":"reading","address":"note:guard","turn":0,"value":true},{"type":"step-decided","address":"note","step":{"kind":"call","ref":"note","span":["flows/till.yaml",389,395]},"time":1797845369416,"outcome":{"status":"succeeded","result":{"result":true}},"action":{"name":"condition","kind":"pure","takesUnknowns":true},"calls":[],"reasons":["its guard is true: true"],"milliseconds":0.948}]');
CREATE TABLE bundles (key TEXT PRIMARY KEY, manifest TEXT NOT NULL, texts TEXT NOT NULL) STRICT;
INSERT INTO bundles VALUES('eYzm1s5yblP7ssCVTF3etR','{"file":"tidy.kdl","folder":"/srv/flows","texts":[["tidy.kdl","bbrJ2zNU4F88Dr3HINZMKs"]],"leftOut":[],"identities":[["tidy.kdl","/srv/flows/tidy.kdl"]],"callees":[],"overrides":[["name","final"]],"allowed":[],"options":{},"maxValueBytes":67108864}','["bbrJ2zNU4F88Dr3HINZMKs"]');
INSERT INTO bundles VALUES('TmV51RTnZpUS6scc7kJ_z7','{"file":"ship.yaml","folder":"/srv/flows","texts":[["ship.yaml","-YNCs--hfjXYktdRz6GX4c"],["weigh.yaml","_h8RipcZMIrccMhTvx_YOM"]],"leftOut":[],"identities":[],"callees":[["[\"ship.yaml\",\"alias\",\"weigh\"]","weigh.yaml"]],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["-YNCs--hfjXYktdRz6GX4c","_h8RipcZMIrccMhTvx_YOM"]');
INSERT INTO bundles VALUES('uH-UhdTEuPZ7GpcgatZdjT','{"file":"weigh.yaml","folder":"/srv/flows","texts":[["ship.yaml","-YNCs--hfjXYktdRz6GX4c"],["weigh.yaml","_h8RipcZMIrccMhTvx_YOM"]],"leftOut":[],"identities":[],"callees":[["[\"ship.yaml\",\"alias\",\"weigh\"]","weigh.yaml"]],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["-YNCs--hfjXYktdRz6GX4c","_h8RipcZMIrccMhTvx_YOM"]');
INSERT INTO bundles VALUES('evOil8QSrUMcfEB6HhWqEm','{"file":"flows/pay.yaml","folder":"/srv/flows","texts":[["flows/pay.yaml","UVcHQzu0-7HBEHBP8bMJnz"]],"leftOut":[],"identities":[],"callees":[],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["UVcHQzu0-7HBEHBP8bMJnz"]');
INSERT INTO bundles VALUES('Fl-l81_qdtix85qr1wnOS-','{"file":"flows/news.yaml","folder":"/srv/flows","texts":[["flows/news.yaml","cHXD7rv7ie7Zv-jRAOdLo3"]],"leftOut":[],"identities":[["flows","/srv/flows/flows"]],"callees":[],"overrides":[],"allowed":[],"options":{"loadPlugins":true},"maxValueBytes":67108864}','["cHXD7rv7ie7Zv-jRAOdLo3"]');
INSERT INTO bundles VALUES('IH9TqraHKDykqi7w19y4NN','{"file":"flows/till.yaml","folder":"/srv/flows","texts":[["flows/till.yaml","sRccHgcgwyVdwxo9PeyITg"]],"leftOut":[],"identities":[],"callees":[],"overrides":[],"allowed":[],"options":{"loadPlugins":true},"maxValueBytes":67108864}','["sRccHgcgwyVdwxo9PeyITg"]');
CREATE TABLE texts (key TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;
INSERT INTO texts VALUES('bbrJ2zNU4F88Dr3HINZMKs','workflow "Tidy" {
    vars { name "draft" }
    when env=HOME { shell "echo {{name}}" as=said }
    shell "test -e ready" retries=1 backoff="1ms"
    shell "echo tidied {{said}}"
}
');
INSERT INTO texts VALUES('-YNCs--hfjXYktdRz6GX4c','config: {timeout: 600}
triggers:
  - {type: webhook, ref: inbound}
  - {type: schedule, ref: hourly, args: {every: PT1H}}
actions:
  - {ref: id, action: core.transform.reshape, args: {value: "${{ FN.uuid4() }}"}}
  - {ref: fresh, action: core.transform.deduplicate, depends_on: [id], start_delay: 0.01, args: {items: [{n: 1}], keys: [n], expire_seconds: 2592000}}
  - {ref: weigh, action: core.workflow.execute, depends_on: [fresh], args: {workflow_alias: weigh, wait_strategy: wait, trigger_inputs: {grams: 2.0}}}
  - {ref: sign, action: core.transform.reshape, depends_on: [weigh], interaction: {type: approval, message: Ship it?}, args: {value: "${{ TRIGGER.token == SECRETS.depot.TOKEN }}"}}
returns:
  id: ${{ ACTIONS.id.result }}
  fresh: ${{ ACTIONS.fresh.result }}
  weigh: ${{ ACTIONS.weigh.result }}
  signed: ${{ ACTIONS.sign.result }}
  payload: ${{ TRIGGER }}
');
INSERT INTO texts VALUES('_h8RipcZMIrccMhTvx_YOM','actions:
  - {ref: when, action: core.transform.reshape, args: {value: "${{ FN.to_datetime(''2026-03-02T14:05:09+01:00'') }}"}}
returns: ["${{ TRIGGER.grams }}", "${{ ACTIONS.when.result }}"]
');
INSERT INTO texts VALUES('UVcHQzu0-7HBEHBP8bMJnz','{
 "resources": {
  "lab": {
   "id": 31337,
   "rpc": "${{ env.NODE }}"
  },
  "wallet": {
   "privateKey": "${{ secrets.wallet.KEY }}",
   "chain": "lab"
  }
 },
 "steps": {
  "first": {
   "action": "transfer",
   "params": {
    "to": "0xA60090f54223eb682bbf2b7e2468983498B150b6",
    "value": 1
   },
   "idempotency_key": "rent-march"
  },
  "second": {
   "action": "transfer",
   "params": {
    "to": "0x59c6633aF30ad1b7205d71D266E1b78DCEcd60a7",
    "value": 2
   }
  }
 }
}');
INSERT INTO texts VALUES('cHXD7rv7ie7Zv-jRAOdLo3','plugins: [feed]
trigger: {type: event, using: feed, event: item}
steps:
  note: {type: condition, if: "true"}
');
INSERT INTO texts VALUES('sRccHgcgwyVdwxo9PeyITg','{
 "trigger": {
  "type": "event",
  "params": {
   "contract_address": "0x5FbDB2315678afecb367f032d93F642f64180aa3",
   "event": "Paid(address indexed payer, uint256 amount, string memo)",
   "poll": 0.2
  }
 },
 "resources": {
  "lab": {
   "id": 31337,
   "rpc": "${{ env.NODE }}"
  },
  "wallet": {
   "privateKey": "${{ secrets.wallet.KEY }}",
   "chain": "lab"
  }
 },
 "steps": {
  "note": {
   "type": "condition",
   "if": "true"
  }
 }
}');
CREATE TABLE records (
     space TEXT NOT NULL, key TEXT NOT NULL, expires_at INTEGER, value TEXT NOT NULL, PRIMARY KEY (space, key)
   ) STRICT;
INSERT INTO records VALUES('webhook','ship',NULL,'{"secret":"0a66cc8372ac1292a783197a1e6d4b514adf3222148011e7e2d3ade8a8bfadb2","key":{"salt":"7b862c149224dd4008356847b6d8563e628deab87c328516d620a882db96ff14","hash":"1b841ec4229992892b9663ab0484b5b67d22bccdb3d3d0041eec47433ad2c9f2"}}');
INSERT INTO records VALUES('seen','zMHvbkhYKToCPlaF6VsNZK',4102444800000,'hSMAyua1QN8DeGoUvw4acf');
INSERT INTO records VALUES('interaction','01a297ef-209b-7000-a64e-24ac5d225403/771492c1-025a-4657-868c-10353e168c69',NULL,'{"id":"771492c1-025a-4657-868c-10353e168c69","ref":"sign","type":"approval","message":"Ship it?","runId":"01a297ef-209b-7000-a64e-24ac5d225403","askedAt":1797845361022}');
INSERT INTO records VALUES('payment','01a297ef-3616-7000-bde3-c65182c94d0f/first',NULL,'{"args":"{\"token\":\"ETH\",\"chain\":\"lab\",\"chainId\":null,\"from\":\"0xC4eE5A6629AE9c1a0a637355C569a45410197205\",\"confirmations\":null,\"to\":\"0xA60090f54223eb682bbf2b7e2468983498B150b6\",\"value\":1,\"base_units\":1000000000000000000}","order":{"kind":"transfer","chain":{"name":"lab","id":31337},"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","confirmations":1,"token":{"address":null,"symbol":"ETH","decimals":18},"to":"0xA60090f54223eb682bbf2b7e2468983498B150b6","value":"1"},"legs":[{"name":"transfer","chainId":31337,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","nonce":0,"versions":[{"raw":"0x02f874827a6980843b9aca0084b2d05e0082627094a60090f54223eb682bbf2b7e2468983498b150b6880de0b6b3a764000080c001a0d3b13b9ebcbf79bdacc456e2a25534052f0aac35f491fac897ee6738789114b7a025ef01e50f9d9860c8a9c9d866e89348c4354262f9aeab8ac58a5a9dbfb20cd5","hash":"0x328b9b55d65606eede9aaf3d0062a815707d0c42591c2622cc3ad346effb11a2"}],"confirmations":1,"signedAt":1,"memo":null}]}');
INSERT INTO records VALUES('idempotency','MuRIxiXk1sLFBeIlYhzBVm',NULL,'{"run":"01a297ef-3616-7000-bde3-c65182c94d0f","result":{"tx_hash":"0x328b9b55d65606eede9aaf3d0062a815707d0c42591c2622cc3ad346effb11a2","chain":"lab","chain_id":31337,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0xA60090f54223eb682bbf2b7e2468983498B150b6","token":"ETH","value":1}}');
INSERT INTO records VALUES('lock','sender/31337/0xC4eE5A6629AE9c1a0a637355C569a45410197205/',1797845397197,'18347-a058c97c6387/09c3206d-4682-49fe-bf26-7b25c9c595d6');
INSERT INTO records VALUES('payment','01a297ef-3616-7000-bde3-c65182c94d0f/second',NULL,'{"args":"{\"token\":\"ETH\",\"chain\":\"lab\",\"chainId\":null,\"from\":\"0xC4eE5A6629AE9c1a0a637355C569a45410197205\",\"confirmations\":null,\"to\":\"0x59c6633aF30ad1b7205d71D266E1b78DCEcd60a7\",\"value\":2,\"base_units\":2000000000000000000}","order":{"kind":"transfer","chain":{"name":"lab","id":31337},"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","confirmations":1,"token":{"address":null,"symbol":"ETH","decimals":18},"to":"0x59c6633aF30ad1b7205d71D266E1b78DCEcd60a7","value":"2"},"legs":[{"name":"transfer","chainId":31337,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","nonce":1,"versions":[{"raw":"0x02f874827a6901843b9aca0084a485693a8262709459c6633af30ad1b7205d71d266e1b78dcecd60a7881bc16d674ec8000080c080a060b088e0e19570962ecb7b9d34cd0cc317c2cb5235c2b5330c15fc0d589eb04ba0071f370fb00d95a78955ca9a8d11675d536fa95915329a1c5caf7ac1c481e272","hash":"0xe96f083d924803c72adc715066676f7d3e4d3c8ba649ef2c443dba3aad18cce5"}],"confirmations":1,"signedAt":2,"memo":null}]}');
INSERT INTO records VALUES('unsettled','31337/0xC4eE5A6629AE9c1a0a637355C569a45410197205/0000000000000001',NULL,'{"chainId":31337,"from":"0xC4eE5A6629AE9c1a0a637355C569a45410197205","nonce":1,"versions":[{"raw":"0x02f874827a6901843b9aca0084a485693a8262709459c6633af30ad1b7205d71d266e1b78dcecd60a7881bc16d674ec8000080c080a060b088e0e19570962ecb7b9d34cd0cc317c2cb5235c2b5330c15fc0d589eb04ba0071f370fb00d95a78955ca9a8d11675d536fa95915329a1c5caf7ac1c481e272","hash":"0xe96f083d924803c72adc715066676f7d3e4d3c8ba649ef2c443dba3aad18cce5"}],"confirmations":1}');
INSERT INTO records VALUES('schedule','ship/NLP1_HorKb9FUXpLzg1UU2',NULL,'{"seen":1577836800000}');
INSERT INTO records VALUES('event','news/feed.item/a4ayc_80_OGda4BO_1o_V0',NULL,'01a297ef-4192-7000-9b5b-946a4856bbdf');
INSERT INTO records VALUES('poll','news/feed.item/RBNvo1WzZ4oRRq0W9-hknp',NULL,'"page-2"');
INSERT INTO records VALUES('log','till/31337/tRX46xPqp4gdUW87B_pisE/0x0e4d2f7755dc246f2eb43ebf315d9314f3de5c971803fcf6298eb62d410a2c54/0',NULL,'01a297ef-4247-7000-9b63-0597a41f8aee');
INSERT INTO records VALUES('log-cursor','till/31337/tRX46xPqp4gdUW87B_pisE',NULL,'{"first":3,"marks":[{"number":3,"hash":"0x3e91259527fdbdfba8b741493b4a82a73269613a9b81d49c354725bc71acf99a"}]}');
CREATE INDEX runs_by_end ON runs (ended_at);
CREATE INDEX runs_by_parent ON runs (parent, id) WHERE parent IS NOT NULL;
CREATE INDEX journal_by_run ON journal (run);
CREATE INDEX records_by_expiry ON records (expires_at) WHERE expires_at IS NOT NULL;
COMMIT;
