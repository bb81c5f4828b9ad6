const FIRST_KEYSYM = 0x1008_ff00;

/** In the order of their keysyms, less the `XF86` that starts each. A dash stands for a number with no name. */
const NAMES = `
  - ModeLock MonBrightnessUp MonBrightnessDown KbdLightOnOff KbdBrightnessUp KbdBrightnessDown MonBrightnessCycle - -
  - - - - - - Standby AudioLowerVolume AudioMute AudioRaiseVolume AudioPlay AudioStop AudioPrev AudioNext HomePage
  Mail Start Search AudioRecord Calculator Memo ToDoList Calendar PowerDown ContrastAdjust RockerUp RockerDown
  RockerEnter Back Forward Stop Refresh PowerOff WakeUp Eject ScreenSaver WWW Sleep Favorites AudioPause AudioMedia
  MyComputer VendorHome LightBulb Shop History OpenURL AddFavorite HotLinks BrightnessAdjust Finance Community
  AudioRewind BackForward Launch0 Launch1 Launch2 Launch3 Launch4 Launch5 Launch6 Launch7 Launch8 Launch9 LaunchA
  LaunchB LaunchC LaunchD LaunchE LaunchF ApplicationLeft ApplicationRight Book CD Calculater Clear Close Copy Cut
  Display DOS Documents Excel Explorer Game Go iTouch LogOff Market Meeting - MenuKB MenuPB MySites New News
  OfficeHome Open Option Paste Phone - Q - Reply Reload RotateWindows RotationPB RotationKB Save ScrollUp ScrollDown
  ScrollClick Send Spell SplitScreen Support TaskPane Terminal Tools Travel - UserPB User1KB User2KB Video WheelButton
  Word Xfer ZoomIn ZoomOut Away Messenger WebCam MailForward Pictures Music Battery Bluetooth WLAN UWB AudioForward
  AudioRepeat AudioRandomPlay Subtitle AudioCycleTrack CycleAngle FrameBack FrameForward Time Select View TopMenu Red
  Green Yellow Blue Suspend Hibernate TouchpadToggle - - - - - - TouchpadOn TouchpadOff AudioMicMute Keyboard WWAN
  RFKill AudioPreset RotationLockToggle FullScreen`;

/** The keysyms of media and launcher keys, which the `x11` package's table lacks. */
export const MEDIA_KEYS: ReadonlyMap<string, number> = new Map(
  NAMES.trim()
    .split(/\s+/)
    .flatMap((name, index) => (name === "-" ? [] : [[`XF86${name}`, FIRST_KEYSYM + index]])),
);
