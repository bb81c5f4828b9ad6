export { sessionBus, Variant } from "dbus-native";
