-- A store of format 1, as the first release wrote it. Every later one must read it, so it never changes.
-- Its webhook is /webhooks/ship/9aa131c6333c4a6a3e402a191806ed4218d9e30bb4df46786d5cd1c0c7890285,
-- with the key tc_sk_LJ-Q7w1k99gazFULNB3_hklsCvEqJQ-tR8RukQnK2qE. Both are made up, as is all else here.
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE runs (
     id TEXT PRIMARY KEY, workflow TEXT NOT NULL, parent TEXT, origin TEXT NOT NULL, started_at INTEGER NOT NULL,
     bundle TEXT NOT NULL, status TEXT NOT NULL, owner TEXT, ended_at INTEGER, outcome TEXT, input TEXT NOT NULL,
     journal TEXT
   ) STRICT;
INSERT INTO runs VALUES('01a29805-14f3-7000-93d0-75dccc1d905f','tidy',NULL,'run',1797846799604,'eYzm1s5yblP7ssCVTF3etR','failed',NULL,1797846799775,'{"result":null,"errors":[{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":2}]}','{}','{"type":"step-started","address":"when@3","step":{"kind":"branch","ref":"when@3","span":["tidy.kdl",48,52]},"time":1797846799605,"action":{"name":"when env","kind":"effect","effect":"environment"},"args":{"env":"HOME"}}
');
INSERT INTO runs VALUES('01a29805-1771-7000-8ac8-530aaec5c981','ship',NULL,'run',1797846800242,'TmV51RTnZpUS6scc7kJ_z7','running','31538-6564450a9369',NULL,NULL,'{"payload":{"$":"dict","v":[["token",{"$":"secret text","v":["",["default","depot","TOKEN"],""]}],["big",{"$":"int","v":"12345678901234567890"}],["by",{"$":"dict","v":[["2","b"],["1","a"]]}],["$",{"$":"float","v":"1"}]]}}','{"type":"deadline","until":1797847400243}
{"type":"reading","address":"id","turn":0,"value":"bdb7edb5-b3dd-4b14-8679-0e252e788b79"}
{"type":"step-decided","address":"id","step":{"kind":"call","ref":"id","span":["ship.yaml",141,143]},"time":1797846800244,"outcome":{"status":"succeeded","result":"bdb7edb5-b3dd-4b14-8679-0e252e788b79"},"action":{"name":"core.transform.reshape","kind":"pure","takesUnknowns":true},"calls":[],"reasons":[],"milliseconds":1.192}
{"type":"wait","address":"fresh:delay","turn":0,"until":1797846800255}
');
INSERT INTO runs VALUES('01a29805-1792-7000-8c1d-14cefd159a3d','weigh','01a29805-1771-7000-8ac8-530aaec5c981','run',1797846800275,'uH-UhdTEuPZ7GpcgatZdjT','succeeded',NULL,1797846800278,'{"result":[{"$":"float","v":"2"},"2026-03-02T14:05:09+01:00"],"errors":[]}','{"payload":{"grams":{"$":"float","v":"2"}},"facts":{"trigger":"manual"},"caller":{"kind":"waited","runId":"01a29805-1771-7000-8ac8-530aaec5c981","address":"weigh","depth":1}}','{"type":"step-decided","address":"when","step":{"kind":"call","ref":"when","span":["weigh.yaml",19,23]},"time":1797846800278,"outcome":{"status":"succeeded","result":"2026-03-02T14:05:09+01:00"},"action":{"name":"core.transform.reshape","kind":"pure","takesUnknowns":true},"calls":[],"reasons":[],"milliseconds":2.271}
');
INSERT INTO runs VALUES('01a29805-2353-7000-9140-2f635aec1160','pay',NULL,'run',1797846803284,'rNACj4gyBUkU4t_VQ23cjq','running','31613-ede0fc57dfcf',NULL,NULL,'{}','{"type":"reading","address":"first:key","turn":0,"value":{"$":"int","v":"63151630230761082809200874519042437296369271229728015735445747447352184715878"}}
');
INSERT INTO runs VALUES('01a29805-2a9f-7000-9456-2e8124ad4e29','news',NULL,'serve',1797846805151,'KUmmoTJ62M5FRsxEw7A7f2','succeeded',NULL,1797846805152,'{"result":{"note":{"result":true}},"errors":[]}','{"payload":{"n":1},"facts":{"trigger":"event"}}','{"type":"reading","address":"note:guard","turn":0,"value":true}
{"type":"step-decided","address":"note","step":{"kind":"call","ref":"note","span":["flows/news.yaml",74,78]},"time":1797846805152,"outcome":{"status":"succeeded","result":{"result":true}},"action":{"name":"condition","kind":"pure","takesUnknowns":true},"calls":[],"reasons":["its guard is true: true"],"milliseconds":0.585}
');
INSERT INTO runs VALUES('01a29805-2acd-7000-b28b-fb4ad31c8427','till',NULL,'serve',1797846805197,'HaiOWwpYgvWNTzpKJ_X6gd','succeeded',NULL,1797846805201,'{"result":{"note":{"result":true}},"errors":[]}','{"payload":{"chain":"lab","chain_id":31337,"address":"0x5FbDB2315678afecb367f032d93F642f64180aa3","event":"Paid","args":{"payer":"0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266","amount":5,"memo":"a"},"block_number":3,"block_hash":"0xf0c51b18d371652db66ee215d13abbd7ef46211e78f8051f2567ae55395e084e","tx_hash":"0x0e4d2f7755dc246f2eb43ebf315d9314f3de5c971803fcf6298eb62d410a2c54","log_index":0},"facts":{"trigger":"event"}}','{"type":"reading","address":"note:guard","turn":0,"value":true}
{"type":"step-decided","address":"note","step":{"kind":"call","ref":"note","span":["flows/till.yaml",389,395]},"time":1797846805199,"outcome":{"status":"succeeded","result":{"result":true}},"action":{"name":"condition","kind":"pure","takesUnknowns":true},"calls":[],"reasons":["its guard is true: true"],"milliseconds":1.12}
');
CREATE TABLE journal (position INTEGER PRIMARY KEY, run TEXT NOT NULL, text TEXT NOT NULL) STRICT;
INSERT INTO journal VALUES(1,'01a29805-14f3-7000-93d0-75dccc1d905f','{"type":"result","address":"when@3","turn":0,"value":true}
{"type":"branch-decided","address":"when@3","step":{"kind":"branch","ref":"when@3","span":["tidy.kdl",48,52]},"time":1797846799630,"args":{"env":"HOME"},"taken":true,"negated":false,"hasElse":false}
{"type":"step-started","address":"when@3/said","step":{"kind":"call","ref":"said","span":["tidy.kdl",64,69]},"time":1797846799633,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"echo final"}}
');
INSERT INTO journal VALUES(2,'01a29805-14f3-7000-93d0-75dccc1d905f','{"type":"result","address":"when@3/said","turn":0,"value":"final"}
{"type":"step-decided","address":"when@3/said","step":{"kind":"call","ref":"said","span":["tidy.kdl",64,69]},"time":1797846799679,"outcome":{"status":"succeeded","result":{"$":"answer"}},"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"calls":[{"command":"echo final"}],"reasons":[],"milliseconds":48.412}
{"type":"step-started","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797846799679,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"test -e ready"}}
');
INSERT INTO journal VALUES(3,'01a29805-14f3-7000-93d0-75dccc1d905f','{"type":"failure","address":"shell@4","turn":0,"failure":{"message":"the command exited with status 1"}}
{"type":"step-retrying","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797846799714,"error":{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":1},"pause":1}
{"type":"wait","address":"shell@4:retry1","turn":0,"until":1797846799715}
');
INSERT INTO journal VALUES(4,'01a29805-14f3-7000-93d0-75dccc1d905f','{"type":"step-started","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797846799716,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"test -e ready"}}
');
INSERT INTO journal VALUES(5,'01a29805-14f3-7000-93d0-75dccc1d905f','{"type":"failure","address":"shell@4","turn":1,"failure":{"message":"the command exited with status 1"}}
{"type":"step-decided","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797846799774,"outcome":{"status":"failed","error":{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":2}},"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"calls":[{"command":"test -e ready"}],"reasons":[],"milliseconds":94.791}
');
INSERT INTO journal VALUES(6,'01a29805-1771-7000-8ac8-530aaec5c981','{"type":"step-started","address":"fresh","step":{"kind":"call","ref":"fresh","span":["ship.yaml",223,228]},"time":1797846800265,"action":{"name":"core.transform.deduplicate","kind":"composite"},"args":{"items":[{"n":1}],"keys":["n"],"expire_seconds":2592000}}
');
INSERT INTO journal VALUES(7,'01a29805-1771-7000-8ac8-530aaec5c981','{"type":"result","address":"fresh","turn":0,"value":[{"n":1}]}
{"type":"step-decided","address":"fresh","step":{"kind":"call","ref":"fresh","span":["ship.yaml",223,228]},"time":1797846800273,"outcome":{"status":"succeeded","result":[{"n":1}]},"action":{"name":"core.transform.deduplicate","kind":"composite"},"calls":[{"items":[{"n":1}],"keys":["n"],"expire_seconds":2592000}],"reasons":["starts after 10 ms"],"milliseconds":28.318}
{"type":"step-started","address":"weigh","step":{"kind":"call","ref":"weigh","span":["ship.yaml",374,379]},"time":1797846800273,"action":{"name":"core.workflow.execute","kind":"control","headline":["workflow_alias","workflow_id"]},"args":{"workflow_alias":"weigh","wait_strategy":"wait","trigger_inputs":{"grams":{"$":"float","v":"2"}}}}
{"type":"reading","address":"weigh:run","turn":0,"value":"01a29805-1792-7000-8c1d-14cefd159a3d"}
{"type":"child-started","address":"weigh","id":"01a29805-1792-7000-8c1d-14cefd159a3d","kind":"waited"}
{"type":"child-ended","id":"01a29805-1792-7000-8c1d-14cefd159a3d","status":"succeeded","outcome":"{\"result\":[{\"$\":\"float\",\"v\":\"2\"},\"2026-03-02T14:05:09+01:00\"],\"errors\":[]}"}
{"type":"step-decided","address":"weigh","step":{"kind":"call","ref":"weigh","span":["ship.yaml",374,379]},"time":1797846800278,"outcome":{"status":"succeeded","result":[{"$":"float","v":"2"},"2026-03-02T14:05:09+01:00"]},"action":{"name":"core.workflow.execute","kind":"control","headline":["workflow_alias","workflow_id"]},"calls":[{"workflow_alias":"weigh","wait_strategy":"wait","trigger_inputs":{"grams":{"$":"float","v":"2"}}}],"reasons":[],"milliseconds":5.197}
{"type":"reading","address":"sign:interaction-id","turn":0,"value":"c29cb4a4-d16b-4d4f-b55a-e34fd6f9e45c"}
{"type":"step-started","address":"sign:interaction","step":{"kind":"call","ref":"sign","span":["ship.yaml",525,529]},"time":1797846800279,"action":{"name":"interaction","kind":"effect","headline":["type","message"],"effect":"interaction"},"args":{"id":"c29cb4a4-d16b-4d4f-b55a-e34fd6f9e45c","ref":"sign","type":"approval","message":"Ship it?"}}
');
INSERT INTO journal VALUES(8,'01a29805-2353-7000-9140-2f635aec1160','{"type":"step-started","address":"first","step":{"kind":"call","ref":"first","span":["flows/pay.yaml",178,185]},"time":1797846803312,"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"args":{"to":"0x0d0656530E86048D41441d720a1FFb1cCe9293E1","value":1,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","chain":"lab","token":"ETH","base_units":{"$":"int","v":"1000000000000000000"}}}
');
INSERT INTO journal VALUES(9,'01a29805-2353-7000-9140-2f635aec1160','{"type":"result","address":"first","turn":0,"value":{"tx_hash":"0x9de97fb9a057a887198a56f5df1a996572136acf55570c3e315fade09d4fa9e8","chain":"lab","chain_id":31337,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0x0d0656530E86048D41441d720a1FFb1cCe9293E1","token":"ETH","value":1}}
');
INSERT INTO journal VALUES(10,'01a29805-2353-7000-9140-2f635aec1160','{"type":"step-decided","address":"first","step":{"kind":"call","ref":"first","span":["flows/pay.yaml",178,185]},"time":1797846803862,"outcome":{"status":"succeeded","result":{"tx_hash":"0x9de97fb9a057a887198a56f5df1a996572136acf55570c3e315fade09d4fa9e8","chain":"lab","chain_id":31337,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0x0d0656530E86048D41441d720a1FFb1cCe9293E1","token":"ETH","value":1}},"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"calls":[{"to":"0x0d0656530E86048D41441d720a1FFb1cCe9293E1","value":1,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","chain":"lab","token":"ETH","base_units":{"$":"int","v":"1000000000000000000"}}],"reasons":["transfer 0x9de97fb9a057a887198a56f5df1a996572136acf55570c3e315fade09d4fa9e8"],"milliseconds":577.206}
{"type":"step-started","address":"second","step":{"kind":"call","ref":"second","span":["flows/pay.yaml",348,356]},"time":1797846803867,"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"args":{"to":"0x9B330f09F9cdB0241F8E9f85f4a017ff5A98c36B","value":2,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","chain":"lab","token":"ETH","base_units":{"$":"int","v":"2000000000000000000"}}}
');
CREATE TABLE bundles (key TEXT PRIMARY KEY, manifest TEXT NOT NULL, texts TEXT NOT NULL) STRICT;
INSERT INTO bundles VALUES('eYzm1s5yblP7ssCVTF3etR','{"file":"tidy.kdl","folder":"/srv/flows","texts":[["tidy.kdl","bbrJ2zNU4F88Dr3HINZMKs"]],"leftOut":[],"identities":[["tidy.kdl","/srv/flows/tidy.kdl"]],"callees":[],"overrides":[["name","final"]],"allowed":[],"options":{},"maxValueBytes":67108864}','["bbrJ2zNU4F88Dr3HINZMKs"]');
INSERT INTO bundles VALUES('TmV51RTnZpUS6scc7kJ_z7','{"file":"ship.yaml","folder":"/srv/flows","texts":[["ship.yaml","-YNCs--hfjXYktdRz6GX4c"],["weigh.yaml","_h8RipcZMIrccMhTvx_YOM"]],"leftOut":[],"identities":[],"callees":[["[\"ship.yaml\",\"alias\",\"weigh\"]","weigh.yaml"]],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["-YNCs--hfjXYktdRz6GX4c","_h8RipcZMIrccMhTvx_YOM"]');
INSERT INTO bundles VALUES('uH-UhdTEuPZ7GpcgatZdjT','{"file":"weigh.yaml","folder":"/srv/flows","texts":[["ship.yaml","-YNCs--hfjXYktdRz6GX4c"],["weigh.yaml","_h8RipcZMIrccMhTvx_YOM"]],"leftOut":[],"identities":[],"callees":[["[\"ship.yaml\",\"alias\",\"weigh\"]","weigh.yaml"]],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["-YNCs--hfjXYktdRz6GX4c","_h8RipcZMIrccMhTvx_YOM"]');
INSERT INTO bundles VALUES('rNACj4gyBUkU4t_VQ23cjq','{"file":"flows/pay.yaml","folder":"/srv/flows","texts":[["flows/pay.yaml","3ELeK2Eu-a1vIC_YSzYQe-"]],"leftOut":[],"identities":[],"callees":[],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["3ELeK2Eu-a1vIC_YSzYQe-"]');
INSERT INTO bundles VALUES('KUmmoTJ62M5FRsxEw7A7f2','{"file":"flows/news.yaml","folder":"/srv/flows","texts":[["flows/news.yaml","cHXD7rv7ie7Zv-jRAOdLo3"]],"leftOut":[],"identities":[["flows","/srv/flows/flows"]],"callees":[],"overrides":[],"allowed":[],"options":{"loadPlugins":true},"maxValueBytes":67108864}','["cHXD7rv7ie7Zv-jRAOdLo3"]');
INSERT INTO bundles VALUES('HaiOWwpYgvWNTzpKJ_X6gd','{"file":"flows/till.yaml","folder":"/srv/flows","texts":[["flows/till.yaml","sRccHgcgwyVdwxo9PeyITg"]],"leftOut":[],"identities":[],"callees":[],"overrides":[],"allowed":[],"options":{"loadPlugins":true},"maxValueBytes":67108864}','["sRccHgcgwyVdwxo9PeyITg"]');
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
INSERT INTO texts VALUES('3ELeK2Eu-a1vIC_YSzYQe-','{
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
    "to": "0x0d0656530E86048D41441d720a1FFb1cCe9293E1",
    "value": 1
   },
   "idempotency_key": "rent-march"
  },
  "second": {
   "action": "transfer",
   "params": {
    "to": "0x9B330f09F9cdB0241F8E9f85f4a017ff5A98c36B",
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
INSERT INTO records VALUES('webhook','ship',NULL,'{"secret":"9aa131c6333c4a6a3e402a191806ed4218d9e30bb4df46786d5cd1c0c7890285","key":{"salt":"3431e34b399bbcd2c7bf50749b9880cdea46c688debea467f32770c31f7eb9bc","hash":"2743e17ea727c0510eaed57c0e7c60d10b87750d6d8a614b8f2499af24abfbe3"}}');
INSERT INTO records VALUES('seen','zMHvbkhYKToCPlaF6VsNZK',4102444800000,'G4iz76HJZUSLR-tmAdGUbu');
INSERT INTO records VALUES('interaction','01a29805-1771-7000-8ac8-530aaec5c981/c29cb4a4-d16b-4d4f-b55a-e34fd6f9e45c',NULL,'{"id":"c29cb4a4-d16b-4d4f-b55a-e34fd6f9e45c","ref":"sign","type":"approval","message":"Ship it?","runId":"01a29805-1771-7000-8ac8-530aaec5c981","askedAt":1797846800282}');
INSERT INTO records VALUES('payment','01a29805-2353-7000-9140-2f635aec1160/first',NULL,'{"args":"{\"token\":\"ETH\",\"chain\":\"lab\",\"chainId\":null,\"from\":\"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7\",\"confirmations\":null,\"to\":\"0x0d0656530E86048D41441d720a1FFb1cCe9293E1\",\"value\":1,\"base_units\":1000000000000000000}","order":{"kind":"transfer","chain":{"name":"lab","id":31337},"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","confirmations":1,"token":{"address":null,"symbol":"ETH","decimals":18},"to":"0x0d0656530E86048D41441d720a1FFb1cCe9293E1","value":"1"},"legs":[{"name":"transfer","chainId":31337,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","nonce":0,"versions":[{"raw":"0x02f874827a6980843b9aca0084b2d05e00826270940d0656530e86048d41441d720a1ffb1cce9293e1880de0b6b3a764000080c080a00394ed92fb6a8e51c6f1ecc19ebf5948ead73cf934f5c2e9614402100876e33fa01ffe85cee82a65ef493b5ea52f04991cdbbfbe9f8347f4e5b3d4beba87bd62b6","hash":"0x9de97fb9a057a887198a56f5df1a996572136acf55570c3e315fade09d4fa9e8"}],"confirmations":1,"signedAt":1,"memo":null}]}');
INSERT INTO records VALUES('idempotency','Cd2nW-Lgfiml4qL7Vgo5Y0',NULL,'{"run":"01a29805-2353-7000-9140-2f635aec1160","result":{"tx_hash":"0x9de97fb9a057a887198a56f5df1a996572136acf55570c3e315fade09d4fa9e8","chain":"lab","chain_id":31337,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0x0d0656530E86048D41441d720a1FFb1cCe9293E1","token":"ETH","value":1}}');
INSERT INTO records VALUES('lock','sender/31337/0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7/',1797846833880,'31613-ede0fc57dfcf/cc15ee72-76af-4e61-9816-ab078a4977e7');
INSERT INTO records VALUES('payment','01a29805-2353-7000-9140-2f635aec1160/second',NULL,'{"args":"{\"token\":\"ETH\",\"chain\":\"lab\",\"chainId\":null,\"from\":\"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7\",\"confirmations\":null,\"to\":\"0x9B330f09F9cdB0241F8E9f85f4a017ff5A98c36B\",\"value\":2,\"base_units\":2000000000000000000}","order":{"kind":"transfer","chain":{"name":"lab","id":31337},"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","confirmations":1,"token":{"address":null,"symbol":"ETH","decimals":18},"to":"0x9B330f09F9cdB0241F8E9f85f4a017ff5A98c36B","value":"2"},"legs":[{"name":"transfer","chainId":31337,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","nonce":1,"versions":[{"raw":"0x02f874827a6901843b9aca0084a485693a826270949b330f09f9cdb0241f8e9f85f4a017ff5a98c36b881bc16d674ec8000080c080a026b387b6356e9207611c66ac90ebf5d717401b8b2df43bccba70565eb2bcfddca04cc4437943e853c01f24c4a79d98587e1e5e3dbab2358044284709c6c69f5810","hash":"0xc3f4fafbb63f797376f334da1d9c6ff5c25bd1b51020147b4064b54a5e484d6c"}],"confirmations":1,"signedAt":2,"memo":null}]}');
INSERT INTO records VALUES('unsettled','31337/0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7/0000000000000001',NULL,'{"chainId":31337,"from":"0xF977Ff90b31A7361bf97cdd49314fe1E365cC7c7","nonce":1,"versions":[{"raw":"0x02f874827a6901843b9aca0084a485693a826270949b330f09f9cdb0241f8e9f85f4a017ff5a98c36b881bc16d674ec8000080c080a026b387b6356e9207611c66ac90ebf5d717401b8b2df43bccba70565eb2bcfddca04cc4437943e853c01f24c4a79d98587e1e5e3dbab2358044284709c6c69f5810","hash":"0xc3f4fafbb63f797376f334da1d9c6ff5c25bd1b51020147b4064b54a5e484d6c"}],"confirmations":1}');
INSERT INTO records VALUES('schedule','ship/NLP1_HorKb9FUXpLzg1UU2',NULL,'{"seen":1577836800000}');
INSERT INTO records VALUES('event','news/feed.item/a4ayc_80_OGda4BO_1o_V0',NULL,'01a29805-2a9f-7000-9456-2e8124ad4e29');
INSERT INTO records VALUES('poll','news/feed.item/RBNvo1WzZ4oRRq0W9-hknp',NULL,'"page-2"');
INSERT INTO records VALUES('log','till/31337/tRX46xPqp4gdUW87B_pisE/0x0e4d2f7755dc246f2eb43ebf315d9314f3de5c971803fcf6298eb62d410a2c54/0',NULL,'01a29805-2acd-7000-b28b-fb4ad31c8427');
INSERT INTO records VALUES('log-cursor','till/31337/tRX46xPqp4gdUW87B_pisE',NULL,'{"first":3,"marks":[{"number":3,"hash":"0xf0c51b18d371652db66ee215d13abbd7ef46211e78f8051f2567ae55395e084e"}]}');
CREATE INDEX runs_by_end ON runs (ended_at) WHERE ended_at IS NOT NULL;
CREATE INDEX runs_unfinished ON runs (id) WHERE ended_at IS NULL;
CREATE INDEX runs_by_parent ON runs (parent, id) WHERE parent IS NOT NULL;
CREATE INDEX journal_by_run ON journal (run);
CREATE INDEX records_by_expiry ON records (expires_at) WHERE expires_at IS NOT NULL;
COMMIT;
